// One item: its masked value, its links and its history.

import { create } from "./api.js";
import { select } from "./clipboard.js";
import { copyAndClearLater, resetClipboardStatus } from "./clipboard_clearing.js";
import * as links from "./crypto.js";
import { auditEnabled, element, fill, publicURL, show, typed } from "./dom.js";
import { saveFile } from "./download.js";
import { onClick, perform } from "./form.js";
import { asText, formatDate } from "./format.js";
import { confirmThen, dialog, showOnce } from "./manage.js";
import { showProblem } from "./problem.js";
import { drawRows, setParts } from "./rows.js";
import { onTrailOpened } from "./trail.js";
import { ask, decrypt, eachPage, fetchItem, may, refOf, vault } from "./vault_api.js";
import { editItem } from "./vault_editor.js";

/** @type {Awaited<ReturnType<typeof fetchItem>> & {onChange: () => Promise<void>} | undefined} */
let open;

const path = async () => `v1/secrets/${await refOf(open?.item.name ?? "")}`;
const text = () => open && asText(open.item.value);

/** @param {string | undefined} value to show, or nothing to mask it and take it out of the page */
function reveal(value) {
  element("secret").textContent = value ?? "";
  element("secret").hidden = value === undefined;
  element("masked").hidden = value !== undefined || text() === undefined;
  show(element("reveal"), value === undefined ? "show" : "hide");
}

/**
 * @param {string} name
 * @param {() => Promise<void>} onChange
 */
export async function showItem(name, onChange) {
  open = { ...(await fetchItem(name)), onChange };
  const { value, ...fields } = open.item;
  const present = Object.fromEntries(Object.entries(fields).map(([field, content]) => [field, content !== ""]));
  fill(element("item"), fields);
  setParts(element("item"), { ...present, text: text() !== undefined, binary: text() === undefined });
  element("sharing").hidden = value.length === 0;
  for (const id of ["sharing", "history", "item-trail"]) document.getElementById(id)?.removeAttribute("open");
  reveal(undefined);
  resetClipboardStatus();
  if (!dialog("item").open) dialog("item").showModal();
}

async function changed() {
  if (open) await Promise.all([open.onChange(), showItem(open.item.name, open.onChange)]);
}

async function loadLinks() {
  /** @type {{links: {id: string, expires_at: string}[]}} */
  const waiting = await ask("GET", `${await path()}/links`);
  const revoke = async (/** @type {string} */ id) => {
    await ask("DELETE", `${await path()}/links/${id}`).finally(loadLinks);
  };
  const rows = waiting.links.map(({ id, expires_at }) => ({
    slots: { id, expires: formatDate(new Date(expires_at)), spoken: ` ${id}` },
    parts: { revoke: (/** @type {HTMLElement} */ button) => perform(button, () => revoke(id)) },
  }));
  drawRows("item-links", "link-row", rows);
}

async function makeLink() {
  if (!open) return;
  const type = text() === undefined ? "binary" : "text";
  const sealed = await links.run("seal", { type, filename: "", mime: "", content: open.item.value, passphrase: "" });
  const { id } = await create(sealed, Number(typed("link-seconds", HTMLSelectElement).value));
  await ask("PUT", `${await path()}/links/${id}`);
  await loadLinks();
  await showOnce("link", `${publicURL}/s/${id}${sealed.fragment}`);
}

async function loadHistory() {
  const [ref, latest] = [await refOf(open?.item.name ?? ""), open?.stored.version];
  /** @type {import("./rows.js").Row[]} */
  const rows = [];
  await eachPage(`v1/secrets/${ref}/versions?`, async (versions) => {
    for (const stored of versions) {
      const { version } = stored;
      const restore = () => ask("POST", `v1/secrets/${ref}/restore`, { version }, latest).then(changed);
      const peek = async () => reveal(asText((await decrypt(stored, ref)).value));
      rows.unshift({
        slots: { version: String(version), changed: formatDate(new Date(stored.updated_at)), spoken: ` ${version}` },
        parts: {
          latest: version === latest,
          show: version !== latest && ((button) => perform(button, peek)),
          restore: version !== latest && may("modify") && ((button) => perform(button, restore)),
        },
      });
    }
  });
  drawRows("versions", "version-row", rows);
}

for (const [id, load] of Object.entries({ sharing: loadLinks, history: loadHistory })) {
  element(id).addEventListener("toggle", () => {
    element(id).querySelector("ul")?.replaceChildren();
    if (!element(id).hasAttribute("open")) return;
    load().catch((error) => {
      element(id).before(element("problem"));
      showProblem(error);
    });
  });
}
onClick("make-link", makeLink);
element("reveal").addEventListener("click", () => reveal(element("secret").hidden ? text() : undefined));
element("download").addEventListener("click", () => open && saveFile("secret.bin", open.item.value));
element("edit-item").addEventListener("click", () => editItem(open, changed));
element("copy").addEventListener("click", async () => {
  if (!(await copyAndClearLater(text() ?? ""))) {
    reveal(text());
    select(element("secret"));
  } else if (auditEnabled) {
    await ask("POST", `${await path()}/copied`).catch(() => {}); // It is on the clipboard either way.
  }
});
onTrailOpened("item-trail", () => ({
  path: `v1/vaults/${vault.vault_id}/audit?key_ref=${open?.stored.key_ref}&`,
  titleOf: () => open?.item.name,
}));
element("delete-item").addEventListener("click", () =>
  confirmThen(element("delete-item"), "delete", async () => {
    await ask("DELETE", await path(), undefined, open?.stored.version);
    await open?.onChange();
    dialog("item").close();
  }),
);
dialog("item").addEventListener("close", () => reveal(undefined));
