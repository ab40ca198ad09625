// Part of the audit trail. Entries name ids; titles come from what this page has decrypted.

import { request } from "./api.js";
import { element, root, show } from "./dom.js";
import { perform } from "./form.js";
import { formatDate } from "./format.js";
import { showProblem } from "./problem.js";
import { newRow, setParts } from "./rows.js";

/**
 * @typedef {{id: number, details: object} & Record<"time" | "action" | "resource_type", string>
 *   & Partial<Record<"actor_id" | "actor_name" | "credential" | "resource_id" | "key_ref" | "address" | "user_agent", string>>} Entry
 * @typedef {{path: string, titleOf?: (ref: string) => string | undefined}} Source path ends in ? or &
 */

/**
 * @param {Entry} entry
 * @param {Source} source
 */
function row(entry, { titleOf }) {
  const title = (entry.key_ref && titleOf?.(entry.key_ref)) ?? "";
  const actor = entry.actor_name ?? entry.actor_id ?? entry.credential ?? "";
  const details = Object.entries(entry.details).map(([name, value]) => `${name}: ${value}`.replaceAll("_", " "));
  const drawn = newRow("entry-row", {
    slots: {
      id: String(entry.id),
      time: formatDate(new Date(entry.time)),
      title,
      actor,
      resource: title || !entry.resource_id ? "" : `${entry.resource_type} ${entry.resource_id}`,
      details: details.join(", "),
      address: entry.address ?? "",
      agent: entry.user_agent ?? "",
    },
    parts: { title: title !== "", actor: actor !== "" },
  });
  show(/** @type {Element} */ (drawn.querySelector(".title")), entry.action);
  return drawn;
}

/** @type {WeakMap<Element, Source>} */
const current = new WeakMap();

/**
 * @param {Element} holder
 * @param {Source} source
 * @param {number} [before] the entry to go on from
 */
export async function showTrail(holder, source, before = 0) {
  current.set(holder, source);
  /** @type {{entries: Entry[], next?: number}} */
  const { entries, next } = await request("GET", `${source.path}before=${before}`);
  if (current.get(holder) !== source) return; // Another was asked for meanwhile.
  holder.querySelector("ul")?.[before ? "append" : "replaceChildren"](...entries.map((entry) => row(entry, source)));
  const none = !before && entries.length === 0;
  setParts(holder, {
    none,
    export: !none,
    more: next !== undefined && ((button) => perform(button, () => showTrail(holder, source, next))),
  });
  for (const link of holder.querySelectorAll("[data-format]"))
    link.setAttribute("href", new URL(`${source.path}format=${link.getAttribute("data-format")}`, root).href);
}

/**
 * @param {string} id of a details element, which a server that keeps no trail leaves out
 * @param {() => Source} source
 */
export function onTrailOpened(id, source) {
  const holder = document.getElementById(id);
  holder?.addEventListener("toggle", () => {
    holder.querySelector("ul")?.replaceChildren();
    if (!holder.hasAttribute("open")) return;
    showTrail(holder, source()).catch((error) => {
      holder.before(element("problem"));
      showProblem(error);
    });
  });
}
