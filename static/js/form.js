// What the send and open forms have in common.

import { element, show, typed } from "./dom.js";
import { clearProblem } from "./problem.js";

export const passphrase = typed("passphrase", HTMLInputElement);

/** @param {boolean} visible */
function showPassphrase(visible) {
  passphrase.type = visible ? "text" : "password";
  show(element("show-passphrase"), visible ? "hide" : "show");
}

export function clearPassphrase() {
  passphrase.value = "";
  showPassphrase(false);
}

/**
 * Runs task when the form is submitted, one at a time.
 * @param {HTMLElement} form
 * @param {HTMLElement} button has the cases "idle" and "working", and is disabled until now
 * @param {() => Promise<void>} task
 * @param {(error: unknown) => void} fail
 */
export function setUpForm(form, button, task, fail) {
  element("plain-http").hidden = isSecureContext;
  element("show-passphrase").addEventListener("click", () => showPassphrase(passphrase.type === "password"));

  // A truly disabled button would drop the keyboard's focus.
  const setWorking = (/** @type {boolean} */ working) => {
    button.setAttribute("aria-disabled", String(working));
    show(button, working ? "working" : "idle");
  };
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (button.getAttribute("aria-disabled") === "true") return;
    clearProblem();
    setWorking(true);
    await task().catch(fail);
    setWorking(false);
  });
  button.removeAttribute("disabled");
}
