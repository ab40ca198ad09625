// The key to an account's notes, as this browser has it or comes by it.

import { run } from "./account_crypto.js";
import { request } from "./api.js";
import { loadNotesKey, saveNotesKey } from "./browser_keys.js";
import { notesEnabled, accountID as signedIn } from "./dom.js";
import { Problem } from "./problem.js";

/** @typedef {import("./account_crypto.js").Holder} Holder */

/**
 * @param {string} [accountID]
 * @returns {Promise<{key?: string, exists: boolean}>} key only if this browser's is the account's current one
 */
export async function findKey(accountID = signedIn) {
  if (!notesEnabled) return { exists: false };
  /** @type {{exists: boolean, amk_commit?: string}} */
  const { exists, amk_commit } = await request("GET", "api/v1/amk/exists");
  const key = await loadNotesKey(accountID);
  return key && (await run("commitment", key)) === amk_commit ? { key, exists } : { exists };
}

/**
 * Keeps a key, provided that it is the account's or that the account has none yet.
 * @param {string} key
 * @param {string} [accountID]
 */
export async function adoptKey(key, accountID = signedIn) {
  await request("POST", "api/v1/amk/commit", { amk_commit: await run("commitment", key) });
  await saveNotesKey(accountID, key);
  return key;
}

/**
 * Returns the key, making the account's first if need be, or nothing if it is only on other devices.
 * @param {string} [accountID]
 */
export async function keyIfPossible(accountID = signedIn) {
  const { key, exists } = await findKey(accountID);
  return key ?? (exists || !notesEnabled ? undefined : adoptKey(await run("newNotesKey", null), accountID));
}

export async function ensureKey() {
  const key = await keyIfPossible();
  if (!key) throw new Problem("no_notes_key");
  return key;
}

/**
 * Lets a way in or an API key unlock the notes from now on, if this browser has their key.
 * @param {Exclude<Holder, {kind: "transfer"}>} holder
 */
export async function shareWith(holder) {
  const key = await keyIfPossible(holder.accountID);
  if (!key) return;
  const wrapped = await run("wrap", { key, holder });
  if (holder.kind === "apiKey") await request("PUT", "api/v1/amk/wrapper", { ...wrapped, key_prefix: holder.prefix });
  else if (holder.kind === "passkey")
    await request("PUT", `api/v1/auth/passkeys/${holder.credentialID}/prf-wrapper`, wrapped);
  else await request("PUT", "api/v1/amk/account-wrapper", wrapped);
}

/**
 * Takes the key from a way in, or else gives it one. Signing in stands even if this fails;
 * the pages then say that the browser lacks the key.
 * @param {Exclude<Holder, {kind: "transfer"}>} holder
 * @param {import("./account_crypto.js").Wrapped | undefined} wrapped
 */
export async function afterSignIn(holder, wrapped) {
  try {
    const key = wrapped && (await run("unwrap", { ...wrapped, holder }).catch(() => undefined));
    await (key ? adoptKey(key, holder.accountID) : shareWith(holder));
  } catch {
    // See above.
  }
}

/**
 * @param {string} key
 * @param {string} boundTo
 * @param {string} text
 * @param {string} path
 */
async function putEncrypted(key, boundTo, text, path) {
  const note = await run("encryptNote", { key, id: boundTo, text });
  await request("PUT", path, { enc_meta: { v: 1, note }, meta_key_version: 1 });
}

/**
 * @param {string} key
 * @param {string} id of the link
 * @param {string} text
 */
export const save = (key, id, text) => putEncrypted(key, id, text, `api/v1/secrets/${id}/meta`);

/**
 * Lets the account's list of links open a request's answer, and show its prompt.
 * @param {string} id
 * @param {string} fragment of its private link
 * @param {string} prompt
 */
export async function keepInbox(id, fragment, prompt) {
  const key = await ensureKey();
  await putEncrypted(key, `request-key:${id}`, fragment, `api/v1/requests/${id}/key`);
  if (prompt) await save(key, id, prompt);
}

/**
 * @param {string} id
 * @param {import("./dashboard.js").Encrypted | undefined} kept
 * @returns {Promise<string>} the fragment
 */
export async function readInbox(id, kept) {
  const notes = kept ? [{ id: `request-key:${id}`, ...kept.note }] : [];
  const [fragment] = await run("decryptNotes", { key: await ensureKey(), notes });
  if (!fragment) throw new Problem("other_notes_key");
  return fragment;
}
