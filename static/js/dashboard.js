import { run } from "./account_crypto.js";
import { request } from "./api.js";
import { drawLinks, onLinkAction } from "./dashboard_list.js";
import { element, fill, goTo, notesEnabled, typed } from "./dom.js";
import { onSubmit, perform } from "./form.js";
import { onChange, showFacts } from "./link_status.js";
import { confirmThen, dialog } from "./manage.js";
import * as notes from "./notes.js";
import { isProblem, showProblem } from "./problem.js";
import { onTrailOpened } from "./trail.js";

const CHECK_EVERY_MS = 10_000;
// The server cannot search what it cannot read, so the whole list comes here.
const ALL = 20_000;

/**
 * @typedef {{note: import("./account_crypto.js").Note}} Encrypted
 * @typedef {import("./link_status.js").Receipt & {enc_meta?: Encrypted, enc_request_key?: Encrypted, note?: string | null}} Listed
 * note is the decrypted text, once there is one.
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
  const latest = await request("GET", "api/v1/secrets/check?state=all");
  if (latest.checksum === checksum) return;
  /** @type {{secrets: Listed[]} & import("./api.js").Timed} */
  const { secrets, clockOffset } = await request("GET", `api/v1/secrets?state=all&limit=${ALL}`);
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

let detailed = "";
onLinkAction("details", (link) => {
  detailed = link.id;
  fill(element("link-title"), { id: link.id });
  showFacts(link);
  document.getElementById("link-trail")?.removeAttribute("open");
  dialog("link-dialog").showModal();
});
onChange(async (change) => {
  /** @type {Promise<Listed>} */
  const changing = request("PATCH", `api/v1/secrets/${detailed}`, change);
  showFacts(await changing.finally(refresh));
});
onTrailOpened("link-trail", () => ({ path: `api/v1/secrets/${detailed}/audit?` }));

if (notesEnabled) {
  onLinkAction("inbox", (link, button) =>
    perform(button, async () => goTo(`inbox/${link.id}${await notes.readInbox(link.id, link.enc_request_key)}`)),
  );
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
