// A link that has just been made, and the ways to pass it on.

import { copyOrSelect } from "./clipboard.js";
import { countDown } from "./countdown.js";
import { element, root, show, showStep, typed } from "./dom.js";
import { clearQR, drawQR } from "./qr.js";

const mail = typed("mail", HTMLAnchorElement);
const privateLink = typed("private-link", HTMLAnchorElement);
const status = element("copy-status");

let link = "";

/**
 * @param {import("./api.js").Created} created
 * @param {[folder: string, fragment: string]} shared the link to give out
 * @param {[folder: string, fragment: string]} own the one to keep
 */
export function showLink(created, [folder, fragment], [ownFolder, ownFragment]) {
  const address = new URL(created.share_url_inferred ? `${folder}/${created.id}` : created.share_url, root);
  link = address.href + fragment;
  element("link").textContent = link;
  privateLink.href = new URL(`${ownFolder}/${created.id}${ownFragment}`, root).href;
  const subject = encodeURIComponent(mail.dataset.subject ?? "");
  mail.href = `mailto:?subject=${subject}&body=${encodeURIComponent(`${mail.dataset.body}\r\n\r\n${link}\r\n`)}`;
  element("local-reminder").hidden = !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(address.hostname);
  countDown(element("expiry"), created.expires_at, created.clockOffset);
  showStep("result");
}

export function clearLink() {
  element("link").textContent = element("private-text").textContent = link = "";
  mail.removeAttribute("href");
  privateLink.removeAttribute("href");
  clearQR();
  setQRVisible(false);
  show(status, null);
}

/** @param {boolean} visible */
function setQRVisible(visible) {
  element("qr").hidden = !visible;
  element("show-qr").setAttribute("aria-expanded", String(visible));
}

element("copy-link").addEventListener("click", () => copyOrSelect(link, element("link"), status));
element("copy-private").addEventListener("click", () =>
  copyOrSelect(privateLink.href, element("private-text"), status),
);
element("show-qr").addEventListener("click", async () => {
  const visible = element("qr").hidden === true;
  if (visible) await drawQR(link);
  setQRVisible(visible);
});
