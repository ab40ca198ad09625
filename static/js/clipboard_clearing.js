// Copying a secret, and taking it off the clipboard again where the browser allows.

import * as clipboard from "./clipboard.js";
import { element, show } from "./dom.js";

const CLEAR_AFTER_MS = 60_000;

const status = element("copy-status");

/** @type {number | undefined} */
let clearTimer;
/** What was copied and has not been cleared. @type {string | undefined} */
let copied;

/**
 * @param {string} text
 * @returns {Promise<boolean>} whether it was copied; if not, the caller must select it
 */
export async function copyAndClearLater(text) {
  if (!(await clipboard.copy(text))) {
    show(status, "selected");
    return false;
  }
  copied = text;
  await planClearing();
  return true;
}

/** Promises to clear the clipboard only if the browser will let the page do it. */
async function planClearing() {
  const access = await clipboard.unattendedAccess();
  clearTimeout(clearTimer);
  if (access === "granted") {
    const timer = setTimeout(async () => {
      await clipboard.pageFocused();
      if (timer === clearTimer) await clearIfPending();
    }, CLEAR_AFTER_MS);
    clearTimer = timer;
  }
  show(status, access === "granted" ? "clearing" : "copied");
  element("clear-now").hidden = false;
  element("clear-later").hidden = access !== "prompt";
}

/** Keeps that promise now, for a page that is about to end. */
export async function clearIfPending() {
  if (copied !== undefined && clearTimer !== undefined) reportClearing(await clipboard.clearIfHolding(copied));
}

/** @param {boolean} cleared */
function reportClearing(cleared) {
  clearTimeout(clearTimer);
  copied = clearTimer = undefined;
  if (document.activeElement === element("clear-now")) element("copy").focus();
  resetClipboardStatus();
  show(status, cleared ? "cleared" : "not_cleared");
}

export function resetClipboardStatus() {
  show(status, null);
  element("clear-now").hidden = element("clear-later").hidden = true;
}

element("clear-now").addEventListener("click", async () => reportClearing(await clipboard.clear()));
element("clear-later").addEventListener("click", async () => {
  await clipboard.askForUnattendedAccess();
  await planClearing();
  element("clear-now").focus();
});
