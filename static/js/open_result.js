// An opened secret: masked text or a file, and the ways to keep it.

import * as clipboard from "./clipboard.js";
import { copyAndClearLater } from "./clipboard_clearing.js";
import { element, fill, show, showStep } from "./dom.js";
import { saveFile } from "./download.js";
import { asText, formatSize } from "./format.js";
import { warnBeforeLeaving } from "./leaving.js";

/**
 * @param {import("./crypto.js").Opened} secret
 * @param {number} viewsLeft
 */
export function present(secret, viewsLeft) {
  for (const line of document.querySelectorAll("[data-after-opening]"))
    show(line, viewsLeft > 0 ? "stays" : "gone", { views: String(viewsLeft) });
  const text = secret.type === "text" ? asText(secret.content) : undefined;
  element(text === undefined ? "download-file" : "download-text").addEventListener("click", () => download(secret));
  if (text === undefined) presentFile(secret);
  else presentText(text);
}

/** @param {import("./crypto.js").Opened} secret */
function presentFile({ filename, safeFilename, content }) {
  const name = filename || safeFilename;
  fill(element("received-file"), { name, safeName: safeFilename, size: formatSize(content.length) });
  element("renamed").hidden = name === safeFilename;
  showStep("file");
}

/** @param {import("./crypto.js").Opened} secret */
function download({ content, safeFilename }) {
  saveFile(safeFilename, content);
  warnBeforeLeaving(false);
}

/** @param {string} text */
function presentText(text) {
  element("reveal").addEventListener("click", () => reveal(element("secret").hidden ? text : undefined));
  element("secret").addEventListener("copy", () => warnBeforeLeaving(false));
  element("copy").addEventListener("click", () => copy(text));
  showStep("text");
}

/** @param {string | undefined} text to show, or nothing to mask it and take it out of the page */
function reveal(text) {
  const masked = text === undefined;
  element("secret").textContent = text ?? "";
  element("secret").hidden = masked;
  element("masked").hidden = !masked;
  show(element("reveal"), masked ? "show" : "hide");
}

/** @param {string} text */
async function copy(text) {
  if (await copyAndClearLater(text)) return warnBeforeLeaving(false);
  reveal(text);
  clipboard.select(element("secret"));
}
