// The finished link, and the ways to pass it on.

import { copy, select } from "./clipboard.js";
import { countDown } from "./countdown.js";
import * as crypto from "./crypto.js";
import { element, root, show, showStep, typed } from "./dom.js";
import { warnBeforeLeaving } from "./leaving.js";

const QUIET_ZONE = 4;

const mail = typed("mail", HTMLAnchorElement);
const modules = typed("qr-modules", SVGPathElement);
const status = element("copy-status");

let link = "";
let password = "";

/**
 * @param {import("./api.js").Created} created
 * @param {crypto.Sealed} sealed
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
  modules.removeAttribute("d");
  setQRVisible(false);
  show(status, null);
  warnBeforeLeaving(false);
}

/** @param {boolean} visible */
function setQRVisible(visible) {
  element("qr").hidden = !visible;
  element("show-qr").setAttribute("aria-expanded", String(visible));
}

async function drawQR() {
  const { size, dark } = await crypto.run("qr", link);
  const squares = [...dark].map((on, i) => (on ? `M${i % size} ${Math.floor(i / size)}h1v1h-1z` : ""));
  modules.setAttribute("d", squares.join(""));
  const side = size + 2 * QUIET_ZONE;
  modules.ownerSVGElement?.setAttribute("viewBox", `${-QUIET_ZONE} ${-QUIET_ZONE} ${side} ${side}`);
}

/**
 * @param {string} text
 * @param {HTMLElement} holder where to offer the text if the browser will not copy it
 */
async function copyOrSelect(text, holder) {
  if (await copy(text)) return void show(status, "copied");
  holder.textContent = text;
  select(holder);
  show(status, "selected");
}

element("copy-link").addEventListener("click", () => copyOrSelect(link, element("link")));
element("copy-generated").addEventListener("click", () => copyOrSelect(password, element("generated")));
element("show-qr").addEventListener("click", async () => {
  const visible = element("qr").hidden === true;
  if (visible) await drawQR();
  setQRVisible(visible);
});

const passedOn = () => warnBeforeLeaving(false);
for (const id of ["copy-link", "mail", "show-qr"]) element(id).addEventListener("click", passedOn);
element("link").addEventListener("copy", passedOn);
