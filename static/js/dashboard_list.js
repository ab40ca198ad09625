// Searching, sorting and paging the list of links. Only one page of it is ever in the document.

import { element, fill, input, show, typed } from "./dom.js";
import { fold, formatDate, formatDuration, formatSize } from "./format.js";
import { setParts } from "./rows.js";

/** @typedef {import("./dashboard.js").Listed} Listed */

const PAGE_SIZE = 25;

/** @type {Listed[]} */
let links = [];
let clockOffset = 0;
let page = 0;
/** @type {Map<Element, Listed>} */
let rows = new Map();

/** @param {Listed} link */
const secondsLeft = (link) => (Date.parse(link.expires_at) - Date.now() - clockOffset) / 1000;

/** @param {Listed} link */
const isLive = (link) => !link.ended_at && secondsLeft(link) > 0;

/** @param {Listed} link */
const stateOf = (link) => (link.ended_at || isLive(link) ? link.state : "expired");

/** @type {Record<string, (link: Listed) => boolean>} */
const FILTERS = {
  all: () => true,
  waiting: isLive,
  opened: (link) => link.views > 0,
  expired: (link) => stateOf(link) === "expired",
  burned: (link) => link.state === "burned" || link.state === "destroyed",
  requests: (link) => link.kind === "request",
  soon: (link) => isLive(link) && secondsLeft(link) <= 3600,
  locked: (link) => link.passphrase_protected,
  noted: (link) => Boolean(link.enc_meta) && link.note !== "",
};

/** @type {Record<string, (link: Listed) => number>} */
const SORT_KEYS = {
  newest: (link) => -Date.parse(link.created_at),
  oldest: (link) => Date.parse(link.created_at),
  expiry: (link) => (isLive(link) ? Date.parse(link.expires_at) : Number.MAX_SAFE_INTEGER),
  size: (link) => -link.ciphertext_size,
};

function matching() {
  const words = fold(input("search").value).split(/\s+/).filter(Boolean);
  const passes = FILTERS[typed("filter", HTMLSelectElement).value] ?? (() => true);
  const sortKey = SORT_KEYS[typed("sort", HTMLSelectElement).value] ?? (() => 0);
  return links
    .filter(passes)
    .filter((link) => words.every((word) => fold(`${link.id} ${link.note ?? ""}`).includes(word)))
    .map((link) => ({ link, key: sortKey(link) }))
    .sort((a, b) => a.key - b.key)
    .map(({ link }) => link);
}

/** @param {Listed} link */
function newRow(link) {
  const row = /** @type {Element} */ (typed("row", HTMLTemplateElement).content.firstElementChild?.cloneNode(true));
  const unread = link.enc_meta && typeof link.note !== "string";
  const title = link.note ? "note" : unread ? "encrypted" : "plain";
  show(/** @type {Element} */ (row.querySelector(".title")), title);
  show(/** @type {Element} */ (row.querySelector(".state")), stateOf(link));
  const live = isLive(link);
  setParts(row, {
    id: title !== "plain",
    locked: link.passphrase_protected,
    request: link.kind === "request",
    views: link.max_views > 1,
    inbox: live && Boolean(link.enc_request_key),
    live,
    edit: live,
    burn: live,
    ended: !live,
  });
  // Editing a note that has not been read would overwrite it unseen.
  row
    .querySelector('[data-part="edit"]')
    ?.toggleAttribute("disabled", Boolean(link.enc_meta) && link.note === undefined);
  fill(row, {
    id: link.id,
    note: link.note ?? "",
    spoken: ` ${link.id}`,
    size: formatSize(link.ciphertext_size),
    made: formatDate(new Date(link.created_at)),
    left: formatDuration(secondsLeft(link)),
    ended: formatDate(new Date(link.ended_at ?? link.expires_at)),
    views: String(link.views),
    maxViews: String(link.max_views),
  });
  return row;
}

/**
 * Keeps the keyboard's place, since the list can change while someone is in it.
 * @param {Listed[]} shown
 */
function replaceRows(shown) {
  const focused = document.activeElement;
  const focusedID = focused?.parentElement && rows.get(focused.parentElement)?.id;
  rows = new Map(shown.map((link) => [newRow(link), link]));
  element("links").replaceChildren(...rows.keys());
  for (const [row, link] of rows) {
    const button = link.id === focusedID && row.querySelector(`[data-part="${focused?.getAttribute("data-part")}"]`);
    if (button instanceof HTMLElement) button.focus({ preventScroll: true });
  }
}

function draw() {
  const found = matching();
  const lastPage = Math.max(Math.ceil(found.length / PAGE_SIZE) - 1, 0);
  page = Math.min(Math.max(page, 0), lastPage);
  const shown = found.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  replaceRows(shown);

  const nothing = links.length > 0 ? "no_match" : "none";
  show(element("summary"), found.length > 0 ? "some" : nothing, {
    first: String(page * PAGE_SIZE + 1),
    last: String(page * PAGE_SIZE + shown.length),
    total: String(found.length),
  });
  element("pager").hidden = lastPage === 0;
  element("previous").toggleAttribute("disabled", page === 0);
  element("next").toggleAttribute("disabled", page === lastPage);
}

/**
 * @param {Listed[]} all
 * @param {number} offset milliseconds by which the server's clock is ahead
 */
export function drawLinks(all, offset) {
  [links, clockOffset] = [all, offset];
  draw();
}

/**
 * @param {string} part the data-part of a row's button
 * @param {(link: Listed, button: HTMLElement) => void} action
 */
export function onLinkAction(part, action) {
  element("links").addEventListener("click", ({ target }) => {
    const button = target instanceof Element ? target.closest(`button[data-part="${part}"]`) : null;
    const link = button?.parentElement && rows.get(button.parentElement);
    if (link && button instanceof HTMLElement) action(link, button);
  });
}

/** @param {number} number */
function turnTo(number) {
  page = number;
  draw();
}

for (const id of ["search", "filter", "sort"]) element(id).addEventListener("input", () => turnTo(0));
for (const [id, step] of Object.entries({ previous: -1, next: 1 })) {
  element(id).addEventListener("click", () => {
    turnTo(page + step);
    document.querySelector("h1")?.focus();
  });
}

setInterval(() => {
  for (const [row, link] of rows) {
    if (!row.querySelector('[data-part="live"]:not([hidden])')) continue;
    if (!isLive(link)) return draw();
    fill(row, { left: formatDuration(secondsLeft(link)) });
  }
}, 1000);
