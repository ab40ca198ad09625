/** @param {BeforeUnloadEvent} event */
const warn = (event) => event.preventDefault();

/**
 * Has the browser ask before a reload or close, while the page holds the only copy of something.
 * @param {boolean} on
 */
export function warnBeforeLeaving(on) {
  if (on) addEventListener("beforeunload", warn);
  else removeEventListener("beforeunload", warn);
}
