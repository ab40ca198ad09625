// The open vault's items. Searching happens here, on their decrypted summaries.

import { element, input, show, typed } from "./dom.js";
import { perform } from "./form.js";
import { fold } from "./format.js";
import { confirmThen } from "./manage.js";
import { drawRows } from "./rows.js";
import { onTrailOpened } from "./trail.js";
import { ask, eachPage, may, vault } from "./vault_api.js";
import { run } from "./vault_crypto.js";
import { editItem } from "./vault_editor.js";
import { showItem } from "./vault_item.js";

const PAGE_SIZE = 50;

/** @typedef {import("./vault_crypto.js").Stored & {summary: import("./vault_crypto.js").Summary | null, words: string}} Entry */

/** @type {Entry[]} */
let entries = [];
let limit = PAGE_SIZE;

export async function loadItems() {
  const id = vault.vault_id;
  /** @type {Entry[]} */
  const loaded = [];
  await eachPage("v1/secrets?include=deleted&", async (items) => {
    const summaries = await run("openItems", { vault: id, items, whole: false });
    for (const [i, stored] of items.entries()) {
      const summary = summaries[i] ?? null;
      loaded.push({ ...stored, summary, words: fold(Object.values(summary ?? {}).join(" ")) });
    }
  });
  if (id !== vault.vault_id) return; // Another was picked meanwhile.
  document.getElementById("vault-trail")?.removeAttribute("open");
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  entries = loaded.sort((a, b) => compare(a.summary?.name ?? "", b.summary?.name ?? ""));
  draw();
}

/**
 * @param {Entry} entry
 * @returns {import("./rows.js").Row}
 */
function row({ summary, key_ref, version, deleted_at }) {
  const [path, deleted] = [`v1/secrets/${key_ref}`, Boolean(deleted_at)];
  const undelete = () => ask("POST", `${path}/restore`, { version }, 0).then(loadItems);
  const purge = () => ask("POST", `${path}/purge`, undefined, deleted ? 0 : version).then(loadItems);
  return {
    slots: { ...summary, spoken: ` ${summary?.name ?? ""}` },
    parts: {
      damaged: !summary,
      open: summary !== null && !deleted && ((button) => perform(button, () => showItem(summary.name, loadItems))),
      undelete: deleted && may("modify") && ((button) => perform(button, undelete)),
      purge: (deleted || !summary) && may("modify") && ((button) => confirmThen(button, "purge", purge)),
    },
  };
}

function draw() {
  const words = fold(input("search").value).split(/\s+/);
  const deleted = typed("filter", HTMLSelectElement).value === "deleted";
  const found = entries.filter(
    (each) => Boolean(each.deleted_at) === deleted && words.every((word) => each.words.includes(word)),
  );
  const shown = found.slice(0, limit);
  drawRows("items", "item-row", shown.map(row));
  show(element("summary"), found.length > 0 ? "some" : "none", {
    shown: String(shown.length),
    total: String(found.length),
  });
  element("more").hidden = shown.length === found.length;
}

/** @param {number} count */
function drawAtMost(count) {
  limit = count;
  draw();
}

for (const id of ["search", "filter"]) element(id).addEventListener("input", () => drawAtMost(PAGE_SIZE));
element("more").addEventListener("click", () => drawAtMost(limit + PAGE_SIZE));
element("add-item").addEventListener("click", () => editItem(undefined, loadItems));
onTrailOpened("vault-trail", () => ({
  path: `v1/vaults/${vault.vault_id}/audit?`,
  titleOf: (ref) => entries.find((each) => each.key_ref === ref)?.summary?.name,
}));
