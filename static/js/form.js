// What every form and button has in common. Importing it also sets up the page's masked fields.

import { element, input, show } from "./dom.js";
import { clearProblem, showProblem } from "./problem.js";

/**
 * @param {HTMLInputElement} field
 * @param {boolean} visible
 */
function setVisible(field, visible) {
  field.type = visible ? "text" : "password";
  show(element(`show-${field.id}`), visible ? "hide" : "show");
}

/** @param {HTMLInputElement} field */
export function clearMasked(field) {
  field.value = "";
  setVisible(field, false);
}

/**
 * Runs a button's task, one at a time, and shows a failure beside the button.
 * @param {HTMLElement} button may have the cases "idle" and "working"
 * @param {() => Promise<void>} task
 * @param {(error: unknown) => void} [fail]
 */
export async function perform(button, task, fail = showProblem) {
  // A truly disabled button would drop the keyboard's focus.
  const setWorking = (/** @type {boolean} */ working) => {
    button.setAttribute("aria-disabled", String(working));
    show(button, working ? "working" : "idle");
  };
  if (button.getAttribute("aria-disabled") === "true") return;
  clearProblem();
  const [place, area] = [button.closest("form > *, .card > *"), element("problem")];
  if (place?.previousElementSibling !== area) place?.before(area);
  setWorking(true);
  await task().catch(fail);
  setWorking(false);
}

/**
 * @param {string} id of a form whose submit button is disabled until now
 * @param {() => Promise<void>} task
 * @param {(error: unknown) => void} [fail]
 */
export function onSubmit(id, task, fail) {
  const button = /** @type {HTMLButtonElement} */ (element(id).querySelector("button:not([type])"));
  element(id).addEventListener("submit", (event) => {
    event.preventDefault();
    perform(button, task, fail);
  });
  button.disabled = false;
}

/**
 * @param {string} id
 * @param {() => Promise<void>} task
 */
export function onClick(id, task) {
  element(id).addEventListener("click", () => perform(element(id), task));
  element(id).removeAttribute("disabled");
}

document.getElementById("plain-http")?.toggleAttribute("hidden", isSecureContext);

for (const button of document.querySelectorAll("[data-shows]")) {
  const field = input(button.getAttribute("data-shows") ?? "");
  button.addEventListener("click", () => setVisible(field, field.type === "password"));
}
