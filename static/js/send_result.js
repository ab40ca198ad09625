// What the send page says about its finished link.

import { copyOrSelect } from "./clipboard.js";
import { element, show } from "./dom.js";
import { clearLink, showLink } from "./finished_link.js";
import { warnBeforeLeaving } from "./leaving.js";

let password = "";

/**
 * @param {import("./api.js").Created} created
 * @param {import("./crypto.js").Sealed} sealed
 * @param {string} generated the secret, if the page made it up
 * @param {number} views
 */
export function showResult(created, sealed, generated, views) {
  password = generated;
  show(element("opens"), views > 1 ? "often" : "once", { views: String(views) });
  element("passphrase-reminder").hidden = sealed.proofHash === "";
  element("generated-reminder").hidden = generated === "";
  warnBeforeLeaving(true);
  showLink(created, ["s", sealed.fragment], ["receipt", `#${created.manage_token}`]);
}

export function clearResult() {
  element("generated").textContent = password = "";
  clearLink();
  warnBeforeLeaving(false);
}

element("copy-generated").addEventListener("click", () =>
  copyOrSelect(password, element("generated"), element("copy-status")),
);

const passedOn = () => warnBeforeLeaving(false);
for (const id of ["copy-link", "mail", "show-qr"]) element(id).addEventListener("click", passedOn);
element("link").addEventListener("copy", passedOn);
