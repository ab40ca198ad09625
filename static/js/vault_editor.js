// Adding and editing an item. Only the fields that were changed are replaced, since a form alters line ends.

import * as links from "./crypto.js";
import { element, input, show, typed } from "./dom.js";
import { clearMasked, onClick, onSubmit } from "./form.js";
import { asText } from "./format.js";
import { dialog } from "./manage.js";
import { isProblem, Problem } from "./problem.js";
import { ask, fetchItem, refOf, vault } from "./vault_api.js";
import { run } from "./vault_crypto.js";

/** @typedef {Awaited<ReturnType<typeof fetchItem>>} Fetched */

const [password, lines] = [input("edit-password"), typed("edit-value", HTMLTextAreaElement)];

/** @type {Fetched | undefined} */
let base;
/** @type {Record<string, string>} */
let untouched = {};
let onSaved = async () => {};

const fields = () => ({
  name: input("edit-name"),
  username: input("edit-username"),
  url: input("edit-url"),
  category: input("edit-category"),
  notes: typed("edit-notes", HTMLTextAreaElement),
  value: element("lines").hidden ? password : lines,
});

const read = () => Object.fromEntries(Object.entries(fields()).map(([name, field]) => [name, field.value]));

/** @param {boolean} raw */
function useLines(raw) {
  element("lines").hidden = !raw;
  element("one-line").hidden = raw;
}

/**
 * @param {Fetched | undefined} existing
 * @param {() => Promise<void>} then
 */
export function editItem(existing, then) {
  [base, onSaved] = [existing, then];
  const value = existing ? asText(existing.item.value) : "";
  useLines(value === undefined || /[\r\n]/.test(value));
  element("binary-value").hidden = value !== undefined;
  /** @type {Record<string, string | undefined>} */
  const content = { ...existing?.item, value };
  for (const [name, field] of Object.entries(fields())) field.value = content[name] ?? "";
  untouched = read();
  input("edit-name").readOnly = Boolean(existing);
  show(element("editor-title"), existing ? "edit" : "add");
  dialog("editor").showModal();
}

async function save() {
  const changes = Object.fromEntries(Object.entries(read()).filter(([name, value]) => value !== untouched[name]));
  // After a rotation, what was fetched is under the old key.
  if (base && base.stored.key_ref !== (await refOf(base.item.name))) await rebase(base);
  const { key_ref, ...content } = await run("sealItem", { vault: vault.vault_id, base: base?.stored, changes });
  try {
    await ask("PUT", `v1/secrets/${key_ref}`, content, base?.stored.version ?? 0);
  } catch (error) {
    if (!isProblem(error, "stale_version")) throw error;
    if (!base) throw new Problem("name_taken");
    await rebase(base);
    throw new Problem("edited_meanwhile");
  }
  await onSaved();
  dialog("editor").close();
}

/** @param {Fetched} old */
async function rebase(old) {
  base = await fetchItem(old.item.name);
  if (base.stored.version !== old.stored.version) throw new Problem("edited_meanwhile");
}

onSubmit("edit", save);
onClick("generate", async () => {
  password.value = await links.run("password", null);
});
element("use-lines").addEventListener("click", () => {
  lines.value = password.value;
  useLines(true);
  lines.focus();
});
dialog("editor").addEventListener("close", () => {
  if (dialog("editor").open) return; // It has been opened again already.
  typed("edit", HTMLFormElement).reset();
  clearMasked(password);
});
