// An opened secret: masked text or a file, and the ways to keep it.

import * as clipboard from "./clipboard.js";
import { element, fill, show, showStep } from "./dom.js";
import { saveFile } from "./download.js";
import { formatSize } from "./format.js";
import { warnBeforeLeaving } from "./leaving.js";

const CLEAR_AFTER_MS = 60_000;

const status = element("copy-status");
let clearTimer = 0;

/** @param {import("./crypto.js").Opened} secret */
export function present(secret) {
  const text = secret.type === "text" ? decode(secret.content) : undefined;
  element(text === undefined ? "download-file" : "download-text").addEventListener("click", () => download(secret));
  if (text === undefined) presentFile(secret);
  else presentText(text);
}

/**
 * @param {Uint8Array} bytes
 * @returns {string | undefined} nothing if showing the bytes as text would change them
 */
function decode(bytes) {
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    return text.includes("\0") ? undefined : text;
  } catch {
    return undefined;
  }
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
  element("clear-now").addEventListener("click", async () => reportClearing(await clipboard.clear()));
  element("clear-later").addEventListener("click", async () => {
    await clipboard.askForUnattendedAccess();
    await planClearing(text);
    element("clear-now").focus();
  });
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
  if (await clipboard.copy(text)) {
    warnBeforeLeaving(false);
    await planClearing(text);
    return;
  }
  reveal(text);
  clipboard.select(element("secret"));
  show(status, "selected");
}

/**
 * Promises to clear the clipboard only if the browser will let the page do it.
 * @param {string} text
 */
async function planClearing(text) {
  const access = await clipboard.unattendedAccess();
  clearTimeout(clearTimer);
  if (access === "granted") {
    const timer = setTimeout(async () => {
      await clipboard.pageFocused();
      if (timer === clearTimer) reportClearing(await clipboard.clearIfHolding(text));
    }, CLEAR_AFTER_MS);
    clearTimer = timer;
  }
  show(status, access === "granted" ? "clearing" : "copied");
  element("clear-now").hidden = false;
  element("clear-later").hidden = access !== "prompt";
}

/** @param {boolean} cleared */
function reportClearing(cleared) {
  clearTimeout(clearTimer);
  show(status, cleared ? "cleared" : "not_cleared");
  if (document.activeElement === element("clear-now")) element("copy").focus();
  element("clear-now").hidden = element("clear-later").hidden = true;
}
