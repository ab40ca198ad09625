// The page's side of the workers that run app/wasm.

import { Problem } from "./problem.js";

/**
 * @typedef {{server: string, id: string, href: string, key: Uint8Array, claim: string}} Link
 * @typedef {{type: string, filename: string, mime: string, content: Uint8Array<ArrayBuffer>}} Secret
 * @typedef {Secret & {safeFilename: string}} Opened
 * @typedef {{fragment: string, envelope: string, claimHash: string, proofHash: string}} Sealed
 * @typedef {{size: number, dark: Uint8Array}} QRCode
 * @typedef {{key: Uint8Array, passphrase: string}} Credentials
 * @typedef {Uint8Array<ArrayBuffer>} Bytes
 * @typedef {{name: string, size: number, key: Uint8Array}} Entry of a manifest
 * @typedef {Entry & {safeName: string, chunks: number}} Listed
 * @typedef {{link: string, request: string}} Asked
 * @typedef {"links" | "open" | "accounts"} Module
 *
 * @typedef {object} LinkOperations each as [input, output]
 * @property {[Secret & {passphrase: string}, Sealed]} seal
 * @property {[null, string]} password
 * @property {[string, QRCode]} qr
 * @property {[null, Uint8Array]} newFileKey
 * @property {[{key: Uint8Array, content: Bytes, index: number, last: boolean}, Bytes]} sealChunk
 * @property {[Entry[], Secret]} manifest
 * @property {[string, Link]} parseRequestLink this and the rest are on the pages of requests only
 * @property {[string, Sealed & {inboxFragment: string, askerHash: string}]} newRequest
 * @property {[Asked, string]} readRequest
 * @property {[Asked & Secret, string]} sealAnswer
 * @property {[Uint8Array, string]} requestLink
 * @property {[{key: Uint8Array, answer: string}, {key: Uint8Array, envelope: string}]} unwrapAnswer
 *
 * @typedef {object} OpenOperations
 * @property {[string, Link]} parseLink
 * @property {[Credentials & {kdf: string}, string]} proof
 * @property {[Credentials & {envelope: string}, Opened]} open
 * @property {[Secret, Listed[]]} readManifest
 * @property {[{file: Entry, sealed: Bytes, index: number}, Bytes]} openChunk
 */

const pageURL = location.href; // The page may change its own address later.

/** @type {Map<string, {worker: Worker, broken: Promise<never>}>} */
const running = new Map();

/**
 * Starts loading a module in the background. After a failure, the next call starts afresh.
 * @param {Module} module
 */
export function start(module) {
  const started = running.get(module);
  if (started) return started;
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  /** @type {Promise<never>} */
  const broken = new Promise((_, reject) => {
    const giveUp = () => {
      worker.terminate();
      running.delete(module);
      reject(new Problem("no_crypto"));
    };
    worker.addEventListener("error", giveUp);
    worker.addEventListener("message", giveUp); // Answers come by their own channels.
  });
  broken.catch(() => {}); // It matters only to a call that is waiting.
  worker.postMessage({ moduleURL: new URL(document.documentElement.dataset[module] ?? "", pageURL).href });
  running.set(module, { worker, broken });
  return { worker, broken };
}

/**
 * Runs an operation of the links module.
 * @template {keyof LinkOperations} Name
 * @param {Name} name
 * @param {LinkOperations[Name][0]} input
 * @returns {Promise<LinkOperations[Name][1]>}
 */
export const run = (name, input) => call("links", name, input);

/**
 * Runs an operation of the open module.
 * @template {keyof OpenOperations} Name
 * @param {Name} name
 * @param {OpenOperations[Name][0]} input
 * @returns {Promise<OpenOperations[Name][1]>}
 */
export const runOpen = (name, input) => call("open", name, input);

/**
 * Runs an operation once the module is ready. A failure is a Problem with a code from app/wasm.
 * @template T
 * @param {Module} module
 * @param {string} name
 * @param {unknown} input
 * @returns {Promise<T>}
 */
export function call(module, name, input) {
  const { worker, broken } = start(module);
  const { port1, port2 } = new MessageChannel();
  /** @type {Promise<T>} */
  const answer = new Promise((resolve, reject) => {
    port1.onmessage = ({ data }) => {
      port1.close();
      if (data.error) reject(new Problem(data.error));
      else resolve(data.value);
    };
  });
  worker.postMessage({ name, input }, [port2]);
  return Promise.race([answer, broken]);
}

/**
 * Has the module get ready for a passphrase while that is typed.
 * @param {Module} module
 * @param {HTMLInputElement} field
 */
export const warmUpFor = (module, field) =>
  field.addEventListener("input", () => call(module, "warmUp", null).catch(() => {}), { once: true });
