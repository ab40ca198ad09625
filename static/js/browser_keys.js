// What this browser keeps between visits. An account's private key is never among it.

import * as base64url from "./base64url.js";
import { root } from "./dom.js";

// Several servers can share an origin under different sub-paths.
const KIT_ITEM = `secrt-kit:${root.pathname}`;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function settled(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * @template T
 * @param {(store: IDBObjectStore) => IDBRequest<T>} use
 * @returns {Promise<T>} once the change is committed, so that leaving the page cannot undo it
 */
async function withNotesKeys(use) {
  const opening = indexedDB.open("secrt-amk", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore("amk");
  const database = await settled(opening);
  const transaction = database.transaction("amk", "readwrite", { durability: "strict" });
  const request = use(transaction.objectStore("amk"));
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  }).finally(() => database.close());
  return request.result;
}

/** @param {string} accountID */
export async function loadNotesKey(accountID) {
  const bytes = await withNotesKeys((store) => store.get(accountID));
  return bytes instanceof Uint8Array ? base64url.encode(bytes) : undefined;
}

/**
 * @param {string} accountID
 * @param {string} key
 */
export async function saveNotesKey(accountID, key) {
  await withNotesKeys((store) => store.put(base64url.decode(key), accountID));
}

/** @returns {import("./account_crypto.js").Kit | undefined} */
export function loadKit() {
  try {
    return JSON.parse(localStorage.getItem(KIT_ITEM) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {import("./account_crypto.js").Kit} kit
 * @param {boolean} remember false also forgets what was remembered of that account
 */
export function rememberKit({ accountID, secretKey }, remember) {
  try {
    if (remember) localStorage.setItem(KIT_ITEM, JSON.stringify({ accountID, secretKey }));
    else if (loadKit()?.accountID === accountID) localStorage.removeItem(KIT_ITEM);
  } catch {
    // Storage is blocked, so the kit will be asked for again.
  }
}

/** @param {string} accountID */
export async function forget(accountID) {
  rememberKit({ accountID, secretKey: "" }, false);
  try {
    // Those of notify.js and vault_crypto.js, which need not load for this.
    for (const item of [`secrt-notify:${root.pathname}`, `secrt-pins:${accountID}`]) localStorage.removeItem(item);
  } catch {
    // Storage is blocked, so it holds nothing.
  }
  await withNotesKeys((store) => store.delete(accountID));
}
