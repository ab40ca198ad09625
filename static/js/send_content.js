// What is to be sent: typed text, a generated password or files.

import * as crypto from "./crypto.js";
import { element, show, typed } from "./dom.js";
import { formatSize } from "./format.js";
import { clearProblem, Problem, showProblem } from "./problem.js";

const MAX_CONTENT_BYTES = 100 * 1024 ** 2;
/** Up to this size, one file is first tried as an envelope, which every client opens. */
const WORTH_COMPRESSING = 4 * 1024 ** 2;
const MAX_FILES = 1000;

/** @typedef {{secret: crypto.Secret, files?: undefined} | {files: File[], secret?: undefined}} Content files go in chunks */

const form = element("send");
const text = typed("text", HTMLTextAreaElement);
const picker = typed("file", HTMLInputElement);
const maxEnvelopeBytes = () => Number(form.dataset.maxBytes);

const maxFileBytes = Number(form.dataset.maxFileBytes ?? 0);

/** @type {Promise<Content> | undefined} */
let file;
/** @type {File[]} */
let chosen = [];
let generated = "";
// A textarea turns CR LF into LF. What was pasted, and not edited since, is sent as it came.
let pasted = "";

/** @returns {Promise<Content & {generated: string}>} */
export async function current() {
  if (file) return { ...(await file), generated: "" };
  if (text.value === "") {
    text.focus();
    throw new Problem("empty");
  }
  const exact = pasted.replace(/\r\n?/g, "\n") === text.value ? pasted : text.value;
  const secret = { type: "text", filename: "", mime: "", content: new TextEncoder().encode(exact) };
  const isLong = maxFileBytes > 0 && secret.content.length > maxEnvelopeBytes() / 2;
  if (isLong && !(await fits(secret)))
    return { ...inChunks([new File([secret.content], "secret.txt")]), generated: "" };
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

/** @param {crypto.Secret} secret */
async function fits(secret) {
  const roomForPassphrase = 200;
  if (secret.content.length > MAX_CONTENT_BYTES) return false;
  const sealed = await crypto.run("seal", { ...secret, passphrase: "" });
  return sealed.envelope.length + (maxFileBytes > 0 ? roomForPassphrase : 0) <= maxEnvelopeBytes();
}

/** @param {File[]} files */
const sizeOf = (files) => files.reduce((sum, each) => sum + each.size, 0);

/** @param {File[]} files */
function inChunks(files) {
  if (maxFileBytes === 0) throw new Problem("too_large");
  if (sizeOf(files) > maxFileBytes) throw new Problem("files_too_large");
  return { files };
}

/** @param {Blob} source */
const bytesOf = (source) => source.arrayBuffer().catch(() => Promise.reject(new Problem("unreadable")));

/**
 * Says so now if they will not fit, rather than after the rest of the form is filled in.
 * @param {File[]} files
 * @returns {Promise<Content>}
 */
async function read(files) {
  const [source] = files;
  const worthTrying =
    sizeOf(files) > maxFileBytes ? MAX_CONTENT_BYTES : Math.max(WORTH_COMPRESSING, maxEnvelopeBytes());
  if (source && files.length === 1 && source.size <= Math.min(worthTrying, MAX_CONTENT_BYTES)) {
    const mime = source.type || "application/octet-stream";
    const secret = { type: "file", filename: source.name, mime, content: new Uint8Array(await bytesOf(source)) };
    if (source.size <= maxEnvelopeBytes() / 2 || (await fits(secret))) return { secret };
  }
  for (const each of files) await bytesOf(each.size > 0 ? each.slice(0, 1) : each); // A folder fails here.
  return inChunks(files);
}

/** @param {File[]} added to those chosen before, where a link can hold several */
function attach(added) {
  if (added.length === 0) return;
  clearProblem();
  const [before, files] = [chosen, maxFileBytes > 0 ? [...chosen, ...added] : added];
  if (files.length > (maxFileBytes > 0 ? MAX_FILES : 1)) return showProblem(new Problem("many_files"));
  const reading = read(files);
  [file, chosen] = [reading, files];
  const names = files.slice(0, 8).map((each) => each.name);
  const name = [...names, ...(files.length > names.length ? [`+${files.length - names.length}`] : [])].join("\n");
  show(element("content"), "file", { name, size: formatSize(sizeOf(files)) });
  reading.catch((error) => {
    if (file !== reading) return;
    removeFile();
    if (maxFileBytes > 0) attach(before);
    showProblem(error);
  });
}

function removeFile() {
  [file, chosen] = [undefined, []];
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
