import * as api from "./api.js";
import * as crypto from "./crypto.js";
import { element, input, showStep, typed } from "./dom.js";
import { chosenSeconds } from "./expiry.js";
import { clearMasked, onSubmit } from "./form.js";
import { forgetBadTicket } from "./notify.js";
import * as content from "./send_content.js";
import { chosenOptions } from "./send_options.js";
import { clearResult, showResult } from "./send_result.js";

const form = typed("send", HTMLFormElement);
const passphrase = input("passphrase");
const note = /** @type {HTMLInputElement | null} */ (document.getElementById("note"));

async function send() {
  const { secret, files, generated } = await content.current();
  const seconds = chosenSeconds(form);
  const options = { ...(await chosenOptions(passphrase.value !== "")), receipt: true };
  const typedPassphrase = passphrase.value;
  const seal = (/** @type {crypto.Secret} */ what) => content.sealWithinLimit(what, typedPassphrase);
  // The key comes first, so that a browser without it finds out before a link is made.
  const notes = note?.value.trim() ? await import("./notes.js") : undefined;
  const key = await notes?.ensureKey();
  const sending = files
    ? import("./upload.js").then(({ upload }) => upload(files, seal, seconds, options))
    : seal(secret).then(async (sealed) => ({ sealed, created: await api.create(sealed, seconds, options) }));
  const { sealed, created } = await sending.catch(forgetBadTicket);
  const noteLost =
    notes &&
    key &&
    note &&
    (await notes.save(key, created.id, note.value.trim()).then(
      () => false,
      () => true,
    ));
  element("note-reminder").hidden = !noteLost;
  showResult(created, sealed, generated, options.max_views ?? 1);
  content.clear();
  clearMasked(passphrase);
  if (note) note.value = "";
}

crypto.start("links");
crypto.warmUpFor("links", passphrase);
onSubmit("send", send);

element("text").addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});

element("again").addEventListener("click", () => {
  clearResult();
  showStep("compose");
  element("text").focus();
});
