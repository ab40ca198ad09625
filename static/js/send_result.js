// The finished link, and the ways to pass it on.

import { copyOrSelect } from "./clipboard.js";
import { countDown } from "./countdown.js";
import { element, root, show, showStep, typed } from "./dom.js";
import { warnBeforeLeaving } from "./leaving.js";
import { clearQR, drawQR } from "./qr.js";

const mail = typed("mail", HTMLAnchorElement);
const status = element("copy-status");

let link = "";
let password = "";

/**
 * @param {import("./api.js").Created} created
 * @param {import("./crypto.js").Sealed} sealed
 * @param {string} generated the secret, if the page made it up
 */
export function showResult(created, sealed, generated) {
  const address = new URL(created.share_url_inferred ? `s/${created.id}` : created.share_url, root);
  link = address.href + sealed.fragment;
  password = generated;

  element("link").textContent = link;
  const subject = encodeURIComponent(mail.dataset.subject ?? "");
  mail.href = `mailto:?subject=${subject}&body=${encodeURIComponent(`${mail.dataset.body}\r\n\r\n${link}\r\n`)}`;
  element("passphrase-reminder").hidden = sealed.proofHash === "";
  element("generated-reminder").hidden = generated === "";
  element("local-reminder").hidden = !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(address.hostname);
  countDown(element("expiry"), created.expires_at, created.clockOffset);
  warnBeforeLeaving(true);
  showStep("result");
}

export function clearResult() {
  element("link").textContent = element("generated").textContent = link = password = "";
  mail.removeAttribute("href");
  clearQR();
  setQRVisible(false);
  show(status, null);
  warnBeforeLeaving(false);
}

/** @param {boolean} visible */
function setQRVisible(visible) {
  element("qr").hidden = !visible;
  element("show-qr").setAttribute("aria-expanded", String(visible));
}

element("copy-link").addEventListener("click", () => copyOrSelect(link, element("link"), status));
element("copy-generated").addEventListener("click", () => copyOrSelect(password, element("generated"), status));
element("show-qr").addEventListener("click", async () => {
  const visible = element("qr").hidden === true;
  if (visible) await drawQR(link);
  setQRVisible(visible);
});

const passedOn = () => warnBeforeLeaving(false);
for (const id of ["copy-link", "mail", "show-qr"]) element(id).addEventListener("click", passedOn);
element("link").addEventListener("copy", passedOn);
