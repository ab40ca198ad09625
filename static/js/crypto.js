// The page's side of the worker that runs app/wasm.

import { Problem } from "./problem.js";

/**
 * @typedef {{server: string, id: string, href: string, key: Uint8Array, claim: string}} Link
 * @typedef {{type: string, filename: string, mime: string, content: Uint8Array<ArrayBuffer>}} Secret
 * @typedef {Secret & {safeFilename: string}} Opened
 * @typedef {{fragment: string, envelope: string, claimHash: string, proofHash: string}} Sealed
 * @typedef {{size: number, dark: Uint8Array}} QRCode
 * @typedef {{key: Uint8Array, passphrase: string}} Credentials
 *
 * @typedef {object} Operations each as [input, output]
 * @property {[string, Link]} parseLink
 * @property {[Secret & {passphrase: string}, Sealed]} seal
 * @property {[Credentials & {kdf: string}, string]} proof
 * @property {[Credentials & {envelope: string}, Opened]} open
 * @property {[null, string]} password
 * @property {[string, QRCode]} qr
 */

const moduleURL = new URL(document.documentElement.dataset.wasm ?? "", location.href).href;

/** @type {{worker: Worker, broken: Promise<never>} | undefined} */
let running;

/** Starts loading the module in the background. After a failure, the next call starts afresh. */
export function start() {
  if (running) return running;
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  /** @type {Promise<never>} */
  const broken = new Promise((_, reject) => {
    const giveUp = () => {
      worker.terminate();
      running = undefined;
      reject(new Problem("no_crypto"));
    };
    worker.addEventListener("error", giveUp);
    worker.addEventListener("message", giveUp); // Answers come by their own channels.
  });
  broken.catch(() => {}); // It matters only to a call that is waiting.
  worker.postMessage({ moduleURL });
  running = { worker, broken };
  return running;
}

/**
 * Runs an operation once the module is ready. A failure is a Problem with a code from app/wasm.
 * @template {keyof Operations} Name
 * @param {Name} name
 * @param {Operations[Name][0]} input
 * @returns {Promise<Operations[Name][1]>}
 */
export function run(name, input) {
  const { worker, broken } = start();
  const { port1, port2 } = new MessageChannel();
  /** @type {Promise<Operations[Name][1]>} */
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
