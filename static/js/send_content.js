// What is to be sent: typed text, a generated password or a file.

import * as crypto from "./crypto.js";
import { element, show, typed } from "./dom.js";
import { formatSize } from "./format.js";
import { clearProblem, Problem, showProblem } from "./problem.js";

const MAX_CONTENT_BYTES = 100 * 1024 ** 2;

const form = element("send");
const text = typed("text", HTMLTextAreaElement);
const picker = typed("file", HTMLInputElement);
const maxEnvelopeBytes = () => Number(form.dataset.maxBytes);

/** @type {Promise<crypto.Secret> | undefined} */
let file;
let generated = "";
// A textarea turns CR LF into LF. What was pasted, and not edited since, is sent as it came.
let pasted = "";

/** @returns {Promise<{secret: crypto.Secret, generated: string}>} */
export async function current() {
  if (file) return { secret: await file, generated: "" };
  if (text.value === "") {
    text.focus();
    throw new Problem("empty");
  }
  const exact = pasted.replace(/\r\n?/g, "\n") === text.value ? pasted : text.value;
  const secret = { type: "text", filename: "", mime: "", content: new TextEncoder().encode(exact) };
  return { secret, generated: exact === generated ? generated : "" };
}

export function clear() {
  text.value = generated = pasted = "";
  removeFile();
}

/**
 * The limit is on the envelope, and only sealing tells how well content compresses.
 * @param {crypto.Secret} secret
 * @param {string} passphrase
 */
export async function sealWithinLimit(secret, passphrase) {
  const sealed = await crypto.run("seal", { ...secret, passphrase });
  if (sealed.envelope.length > maxEnvelopeBytes()) throw new Problem("too_large");
  return sealed;
}

/**
 * @param {File} source
 * @returns {Promise<crypto.Secret>}
 */
async function read(source) {
  if (source.size > MAX_CONTENT_BYTES) throw new Problem("too_large");
  const bytes = await source.arrayBuffer().catch(() => Promise.reject(new Problem("unreadable")));
  const mime = source.type || "application/octet-stream";
  const secret = { type: "file", filename: source.name, mime, content: new Uint8Array(bytes) };
  // Says so now if it will not fit, rather than after the rest of the form is filled in.
  if (source.size > maxEnvelopeBytes() / 2) await sealWithinLimit(secret, "");
  return secret;
}

/** @param {File[]} files */
function attach([source, ...others]) {
  if (!source) return;
  clearProblem();
  if (others.length > 0) return showProblem(new Problem("many_files"));
  const reading = read(source);
  file = reading;
  show(element("content"), "file", { name: source.name, size: formatSize(source.size) });
  reading.catch((error) => {
    if (file !== reading) return;
    removeFile();
    showProblem(error);
  });
}

function removeFile() {
  file = undefined;
  show(element("content"), "text");
}

async function generate() {
  clearProblem();
  const password = await crypto.run("password", null);
  if (file || (text.value !== "" && text.value !== generated)) throw new Problem("has_content");
  text.value = generated = password;
}

element("generate").addEventListener("click", () => generate().catch(showProblem));
element("choose-file").addEventListener("click", () => picker.click());
element("remove-file").addEventListener("click", () => {
  removeFile();
  text.focus();
});
picker.addEventListener("change", () => {
  attach([...(picker.files ?? [])]);
  picker.value = "";
});
text.addEventListener("paste", (event) => {
  pasted = event.clipboardData?.getData("text/plain") ?? "";
});

// The whole window takes drops: a near miss would otherwise replace the page with the file.
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  form.classList.add("dragging");
});
addEventListener("dragleave", () => form.classList.remove("dragging"));
addEventListener("drop", (event) => {
  form.classList.remove("dragging");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  if (!form.closest("[hidden]")) attach([...event.dataTransfer.files]);
});
