import { show } from "./dom.js";

/**
 * Puts text on the clipboard exactly as it is. Call it from a click.
 * @param {string} text
 * @returns {Promise<boolean>} whether the browser did
 */
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyByCommand(text); // Plain HTTP has no navigator.clipboard.
  }
}

/** @param {string} text */
function copyByCommand(text) {
  let supplied = false;
  const supply = (/** @type {ClipboardEvent} */ event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    supplied = event.clipboardData !== null;
  };
  document.addEventListener("copy", supply);
  try {
    return document.execCommand("copy") && supplied;
  } catch {
    return false;
  } finally {
    document.removeEventListener("copy", supply);
  }
}

/**
 * Selects an element's text, for copying by hand.
 * @param {HTMLElement} holder
 */
export function select(holder) {
  getSelection()?.selectAllChildren(holder);
}

/**
 * @param {string} text
 * @param {HTMLElement} holder where to offer the text if the browser will not copy it
 * @param {HTMLElement} status has the cases "copied" and "selected"
 */
export async function copyOrSelect(text, holder, status) {
  if (await copy(text)) return void show(status, "copied");
  holder.textContent = text;
  select(holder);
  show(status, "selected");
}

/** Overwrites the clipboard. Some systems ignore an empty string, so it writes a space. */
export const clear = () => copy(" ");

/**
 * Tells whether the page may touch the clipboard without a click. Only Chromium
 * ever allows that, and by the same permission as reading.
 * @returns {Promise<PermissionState>}
 */
export async function unattendedAccess() {
  try {
    const name = /** @type {PermissionName} */ ("clipboard-read");
    return navigator.clipboard ? (await navigator.permissions.query({ name })).state : "denied";
  } catch {
    return "denied";
  }
}

/** Has the browser ask the person for unattended access. */
export async function askForUnattendedAccess() {
  await navigator.clipboard.readText().catch(() => {});
}

/** Waits until the page has the focus, without which browsers keep it from the clipboard. */
export async function pageFocused() {
  while (!document.hasFocus()) await new Promise((resolve) => addEventListener("focus", resolve, { once: true }));
}

/**
 * Clears the clipboard, unless something else was copied meanwhile.
 * @param {string} text
 * @returns {Promise<boolean>} whether text is now off the clipboard
 */
export async function clearIfHolding(text) {
  try {
    // Windows rewrites line ends on the way through.
    const held = await navigator.clipboard.readText();
    return held.replaceAll("\r", "") !== text.replaceAll("\r", "") || (await clear());
  } catch {
    return false;
  }
}
