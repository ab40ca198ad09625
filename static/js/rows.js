// Lists that scripts draw from a row's template.

import { element, fill, typed } from "./dom.js";

/**
 * @typedef {object} Row
 * @property {Record<string, string>} slots
 * @property {Record<string, boolean | ((button: HTMLElement) => void)>} [parts] whether each shows, or what its click does
 */

/**
 * @param {Element} parent
 * @param {Row["parts"]} parts
 */
export function setParts(parent, parts = {}) {
  for (const [name, part] of Object.entries(parts)) {
    for (const each of parent.querySelectorAll(`[data-part="${name}"]`)) {
      each.toggleAttribute("hidden", !part);
      if (typeof part === "function" && each instanceof HTMLElement) each.onclick = () => part(each);
    }
  }
}

/**
 * @param {string} templateID
 * @param {Row} row
 */
export function newRow(templateID, { slots, parts }) {
  const row = /** @type {Element} */ (
    typed(templateID, HTMLTemplateElement).content.firstElementChild?.cloneNode(true)
  );
  fill(row, slots);
  setParts(row, parts);
  return row;
}

/**
 * @param {string} listID
 * @param {string} templateID
 * @param {Row[]} rows
 */
export function drawRows(listID, templateID, rows) {
  element(listID).replaceChildren(...rows.map((row) => newRow(templateID, row)));
}
