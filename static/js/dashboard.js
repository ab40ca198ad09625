import { run } from "./account_crypto.js";
import { request } from "./api.js";
import { drawLinks, onLinkAction } from "./dashboard_list.js";
import { element, notesEnabled, typed } from "./dom.js";
import { onSubmit } from "./form.js";
import { confirmThen, dialog } from "./manage.js";
import * as notes from "./notes.js";
import { isProblem, showProblem } from "./problem.js";

const CHECK_EVERY_MS = 10_000;
// The server cannot search what it cannot read, so the whole list comes here.
const ALL = 20_000;

/**
 * @typedef {object} Listed
 * @property {string} id
 * @property {string} created_at
 * @property {string} expires_at
 * @property {number} ciphertext_size
 * @property {boolean} passphrase_protected
 * @property {{note: import("./account_crypto.js").Note}} [enc_meta]
 * @property {string | null} [note] the decrypted text, once there is one
 */

let checksum = "unknown";

/** @param {Listed[]} links */
async function decryptNotes(links) {
  const noted = links.filter((link) => link.enc_meta);
  if (noted.length === 0) return;
  const { key } = await notes.findKey();
  element("notes-locked").hidden = Boolean(key);
  if (!key) return;
  const encrypted = noted.flatMap(({ id, enc_meta }) => (enc_meta ? [{ id, ...enc_meta.note }] : []));
  const texts = await run("decryptNotes", { key, notes: encrypted });
  for (const [i, link] of noted.entries()) link.note = texts[i];
}

async function refresh() {
  /** @type {{checksum: string}} */
  const latest = await request("GET", "api/v1/secrets/check");
  if (latest.checksum === checksum) return;
  /** @type {{secrets: Listed[]} & import("./api.js").Timed} */
  const { secrets, clockOffset } = await request("GET", `api/v1/secrets?limit=${ALL}`);
  // The first time, the list need not wait for the WASM module.
  if (checksum === "unknown") drawLinks(secrets, clockOffset);
  await decryptNotes(secrets).finally(() => drawLinks(secrets, clockOffset));
  checksum = latest.checksum;
}

onLinkAction("burn", (link, button) =>
  confirmThen(button, "burn", async () => {
    await request("POST", `api/v1/secrets/${link.id}/burn`).finally(refresh);
    dialog("confirm").close();
    document.querySelector("h1")?.focus(); // Its button is gone.
  }),
);

if (notesEnabled) {
  const text = typed("note", HTMLTextAreaElement);
  let editing = "";
  onLinkAction("edit", (link) => {
    editing = link.id;
    text.value = link.note ?? "";
    dialog("note-dialog").showModal();
  });
  onSubmit("note-form", async () => {
    await notes.save(await notes.ensureKey(), editing, text.value.trim());
    dialog("note-dialog").close();
    await refresh();
  });
}

refresh().catch(showProblem);
setInterval(() => {
  if (document.hidden) return;
  refresh().catch((error) => isProblem(error, "unauthorized") && location.reload());
}, CHECK_EVERY_MS);
