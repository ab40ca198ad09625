import * as api from "./api.js";
import * as crypto from "./crypto.js";
import { element, input, showStep, typed } from "./dom.js";
import { clearMasked, onSubmit } from "./form.js";
import { Problem } from "./problem.js";
import * as content from "./send_content.js";
import { clearResult, showResult } from "./send_result.js";

const form = typed("send", HTMLFormElement);
const passphrase = input("passphrase");
const note = /** @type {HTMLInputElement | null} */ (document.getElementById("note"));

function chosenSeconds() {
  const choice = new FormData(form).get("expiry");
  if (choice !== "custom") return Number(choice);
  const count = typed("custom-count", HTMLInputElement).valueAsNumber;
  const seconds = count * Number(typed("custom-unit", HTMLSelectElement).value);
  if (!Number.isInteger(count) || count < 1 || seconds > Number(form.dataset.maxSeconds)) {
    element("custom-count").focus();
    throw new Problem("bad_expiry");
  }
  return seconds;
}

async function send() {
  const { secret, generated } = await content.current();
  const seconds = chosenSeconds();
  const sealed = await content.sealWithinLimit(secret, passphrase.value);
  // The key comes first, so that a browser without it finds out before a link is made.
  const notes = note?.value.trim() ? await import("./notes.js") : undefined;
  const key = await notes?.ensureKey();
  const created = await api.create(sealed, seconds);
  const noteLost =
    notes &&
    key &&
    note &&
    (await notes.save(key, created.id, note.value.trim()).then(
      () => false,
      () => true,
    ));
  element("note-reminder").hidden = !noteLost;
  showResult(created, sealed, generated);
  content.clear();
  clearMasked(passphrase);
  if (note) note.value = "";
}

crypto.start("links");
onSubmit("send", send);

element("text").addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});

element("again").addEventListener("click", () => {
  clearResult();
  showStep("compose");
  element("text").focus();
});
