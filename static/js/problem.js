import { element, show } from "./dom.js";

/** A failure that the page has words for, under the data-case named by code. */
export class Problem extends Error {
  /**
   * @param {string} code
   * @param {Record<string, string>} [values] for the blanks in those words
   */
  constructor(code, values = {}) {
    super(code);
    this.code = code;
    this.values = values;
  }
}

/**
 * @param {unknown} error
 * @param {string} code
 */
export const isProblem = (error, code) => error instanceof Problem && error.code === code;

/** @param {unknown} error */
export function showProblem(error) {
  const area = element("problem");
  const problem = error instanceof Problem ? error : new Problem(error instanceof Error ? error.name : "unknown");
  if (!show(area, problem.code, problem.values)) show(area, "unexpected", { detail: problem.code, ...problem.values });
  area.scrollIntoView({ block: "nearest" });
}

export function clearProblem() {
  show(element("problem"), null);
}
