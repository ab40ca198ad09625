import { element, input, typed } from "./dom.js";
import { Problem } from "./problem.js";

/** @param {HTMLFormElement} form */
export function chosenSeconds(form) {
  const choice = new FormData(form).get("expiry");
  if (choice !== "custom") return Number(choice);
  const count = input("custom-count").valueAsNumber;
  const seconds = count * Number(typed("custom-unit", HTMLSelectElement).value);
  if (!Number.isInteger(count) || count < 1 || seconds > Number(form.dataset.maxSeconds)) {
    element("custom-count").focus();
    throw new Problem("bad_expiry");
  }
  return seconds;
}
