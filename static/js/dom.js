// The templates hold every state and every word. These helpers pick a state and fill in its blanks.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function typed(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new TypeError(`#${id} is missing or of another type`);
  return found;
}

/** @param {string} id */
export const element = (id) => typed(id, HTMLElement);

/**
 * Fills the data-slot elements below parent, always as text.
 * @param {Element} parent
 * @param {Record<string, string>} values
 */
export function fill(parent, values) {
  for (const [name, value] of Object.entries(values)) {
    for (const slot of parent.querySelectorAll(`[data-slot="${name}"]`)) slot.textContent = value;
  }
}

/**
 * Shows the child of parent whose data-case is name, and hides its siblings.
 * @param {Element} parent
 * @param {string | null} name
 * @param {Record<string, string>} [values]
 * @returns {HTMLElement | undefined} the child, if there is one of that name
 */
export function show(parent, name, values = {}) {
  let shown;
  for (const child of parent.children) {
    if (!(child instanceof HTMLElement) || child.dataset.case === undefined) continue;
    child.hidden = child.dataset.case !== name;
    if (!child.hidden) shown = child;
  }
  if (shown) fill(shown, values);
  return shown;
}

/**
 * Moves to another step of the page, and takes keyboards and screen readers along.
 * @param {string} name
 */
export function showStep(name) {
  show(element("steps"), name)?.querySelector("h1")?.focus();
}

/** The site's top, with a final slash. Read once, as the page may change its own address later. */
export const root = new URL(document.documentElement.dataset.root ?? "./", location.href);

/** The address to give to others, with no final slash. */
export const publicURL = document.documentElement.dataset.url ?? root.href.slice(0, -1);

/** Who is signed in, or "". */
export const accountID = document.documentElement.dataset.account ?? "";

/** Whether this server keeps private notes. */
export const notesEnabled = "notes" in document.documentElement.dataset;

/** Whether it sends mail. */
export const mailEnabled = "mail" in document.documentElement.dataset;

/** Whether it keeps an audit trail. */
export const auditEnabled = "audit" in document.documentElement.dataset;

/** @param {string} id */
export const input = (id) => typed(id, HTMLInputElement);

/** @param {string} path from the site's top */
export function goTo(path) {
  location.assign(new URL(path, root));
}
