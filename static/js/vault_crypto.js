// The vault operations of app/wasm/accounts. Keys stay in its worker, and "vault" names one.

import { call } from "./crypto.js";
import { accountID } from "./dom.js";

/**
 * @typedef {{key_ref: string, version: number, updated_at: string, deleted_at?: string}} Stored an item as the API has it
 * @typedef {{name: string, category: string, username: string, url: string}} Summary
 * @typedef {Summary & {notes: string, value: Uint8Array<ArrayBuffer>}} Item
 * @typedef {{account_id: string, display_name: string, account_pubkey: string}} Person
 * @typedef {{vault_id: string, wrapped_vk: string, enc_name: string}} OwnGrant
 * @typedef {{vault: string}} In
 *
 * @typedef {object} Operations each as [input, output]
 * @property {[{accountID: string, secretKey: string, passphrase: string}, null]} unlock
 * @property {[{accountID: string, prfOutput: string}, null]} unlockWithPasskey
 * @property {[string, string]} wrapForPasskey
 * @property {[null, string]} ownFingerprint
 * @property {[In & Person, {fingerprint: string, vouched: boolean}]} checkMember
 * @property {[In, object]} newMachine
 * @property {[string, string]} machineText
 * @property {[In, string]} carryOver
 * @property {[In & {name: string}, string]} itemRef
 * @property {[In & {base?: Stored, changes: Record<string, string>}, {key_ref: string}]} sealItem
 * @property {[In & {items: Stored[], whole: boolean}, (Item | null)[]]} openItems
 * @property {[In & {items: Stored[]}, {ciphertext: string}[]]} reseal
 *
 * @typedef {object} PinnedOperations
 * @property {[object, {name: string, keyVersion: number, ownerFingerprint: string}]} acceptVault
 * @property {[{name: string}, OwnGrant]} newVault
 * @property {[In & {name: string}, OwnGrant]} startRotation
 * @property {[In & Person, object]} grant
 */

/**
 * @template {keyof Operations} Name
 * @param {Name} name
 * @param {Operations[Name][0]} input
 * @returns {Promise<Operations[Name][1]>}
 */
export const run = (name, input) => call("accounts", name, input);

const PINS_ITEM = `secrt-pins:${accountID}`;

/** @returns {Record<string, string>} */
const loadPins = () => JSON.parse(localStorage.getItem(PINS_ITEM) ?? "{}");

/**
 * Forgets these vaults' keys. Their owners, with which the pins begin, stay pinned.
 * @param {string[]} ids
 */
export function allowOlder(ids) {
  const pins = loadPins();
  for (const id of ids) pins[id] = pins[id]?.split(" ")[0] ?? "";
  localStorage.setItem(PINS_ITEM, JSON.stringify(pins));
}

/**
 * Runs an operation that checks keys against those that this browser has seen, and adds to them.
 * @template {keyof PinnedOperations} Name
 * @param {Name} name
 * @param {PinnedOperations[Name][0]} input
 * @returns {Promise<PinnedOperations[Name][1]>}
 */
export async function runPinned(name, input) {
  /** @type {{result: PinnedOperations[Name][1], pins: object}} */
  const { result, pins } = await call("accounts", name, { ...input, pins: loadPins() });
  localStorage.setItem(PINS_ITEM, JSON.stringify({ ...loadPins(), ...pins }));
  return result;
}
