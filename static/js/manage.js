// Dialogs, and the buttons of lists that the server renders. Importing it sets them up.

import { request } from "./api.js";
import { copyOrSelect } from "./clipboard.js";
import { element, show, typed } from "./dom.js";
import { perform } from "./form.js";
import { formatDate } from "./format.js";
import { clearProblem } from "./problem.js";

/** @param {string} id */
export const dialog = (id) => typed(id, HTMLDialogElement);

/**
 * Asks first, with the case of the confirmation dialog and the words of the button.
 * @param {HTMLElement} button
 * @param {string} question
 * @param {() => Promise<void>} task
 */
export function confirmThen(button, question, task) {
  clearProblem();
  show(element("confirm-text"), question);
  element("confirmed").textContent = button.firstChild?.textContent ?? "";
  element("confirmed").onclick = () =>
    perform(element("confirmed"), () => task().then(() => dialog("confirm").close()));
  dialog("confirm").showModal();
}

/**
 * Shows a key or link, and waits until the person is done with it.
 * @param {string} kind
 * @param {string} value
 */
export async function showOnce(kind, value) {
  show(element("once-title"), kind);
  show(element("once-status"), null);
  element("once-value").textContent = value;
  element("copy-once").onclick = () => copyOrSelect(value, element("once-value"), element("once-status"));
  dialog("once").showModal();
  await new Promise((resolve) => dialog("once").addEventListener("close", resolve, { once: true }));
  element("once-value").textContent = "";
}

// A failure outside a dialog needs the message area back where it can be seen.
const home = () => document.querySelector("dialog[open], [data-problems]") ?? firstHome;
const firstHome = element("problem").parentElement;
for (const each of document.querySelectorAll("dialog")) {
  each.addEventListener("close", () => {
    if (!each.contains(element("problem"))) return;
    clearProblem();
    home()?.firstElementChild?.after(element("problem"));
  });
}

addEventListener("click", ({ target }) => {
  const button = target instanceof Element ? target.closest("button") : null;
  if (!button) return;
  const { closes, opens, confirm, request: line } = button.dataset;
  if (closes !== undefined) button.closest("dialog")?.close();
  if (opens) dialog(opens).showModal();
  if (!line) return;
  const [method = "", path = ""] = line.split(" ");
  const send = () => request(method, path).then(() => location.reload());
  if (confirm) confirmThen(button, confirm, send);
  else perform(button, send);
});

for (const time of document.querySelectorAll("time")) time.textContent = formatDate(new Date(time.dateTime));
