// What has become of one link, and the form that changes it.

import { element, fill, input, show, typed } from "./dom.js";
import { onSubmit } from "./form.js";
import { formatDate } from "./format.js";
import { setParts } from "./rows.js";

/**
 * @typedef {object} Receipt
 * @property {string} id
 * @property {string} kind
 * @property {string} state
 * @property {number} ciphertext_size
 * @property {boolean} passphrase_protected
 * @property {number} views
 * @property {number} max_views
 * @property {string} created_at
 * @property {string} expires_at
 * @property {string} [answered_at]
 * @property {string} [opened_at]
 * @property {string} [last_opened_at]
 * @property {string} [ended_at]
 */

const [expiry, views] = [typed("new-expiry", HTMLSelectElement), input("new-views")];

/** @param {Receipt} link */
export function showFacts(link) {
  const facts = element("link-facts");
  const moments = {
    made: link.created_at,
    answered: link.answered_at,
    opened: link.opened_at,
    lastOpened: link.views > 1 && link.last_opened_at,
    ended: link.state !== "opened" && link.ended_at,
    expires: !link.ended_at && link.expires_at,
  };
  for (const [name, moment] of Object.entries(moments)) {
    setParts(facts, { [name]: Boolean(moment) });
    if (moment) fill(facts, { [name]: formatDate(new Date(moment)) });
  }
  setParts(facts, { views: link.max_views > 1 });
  fill(facts, { views: String(link.views), maxViews: String(link.max_views) });
  show(element("state"), link.state);
  facts.hidden = false;

  element("changing").hidden = Boolean(link.ended_at);
  element("changing").removeAttribute("open");
  element("new-views-field").hidden = link.kind === "request";
  [expiry.value, views.min] = ["", String(link.views + 1)];
  views.value = views.defaultValue = String(link.max_views);
}

/** @param {(change: object) => Promise<void>} save */
export function onChange(save) {
  onSubmit("change", async () => {
    const change = {
      ttl_seconds: Number(expiry.value) || undefined,
      max_views: views.value === views.defaultValue ? undefined : Number(views.value),
    };
    if (Object.values(change).some((value) => value !== undefined)) await save(change);
    element("changing").removeAttribute("open");
    element("changing").querySelector("summary")?.focus();
  });
}
