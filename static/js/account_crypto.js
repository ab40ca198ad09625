// The operations of app/wasm/accounts. Keys and other bytes are text, encoded as the API has them.

import { call, start } from "./crypto.js";

/**
 * @typedef {{accountID: string, secretKey: string}} Kit
 * @typedef {{prefix: string, root: string}} APIKey
 * @typedef {{wrapped_amk: string, nonce: string}} Wrapped
 * @typedef {{ct: string, nonce: string, salt: string}} Note
 * @typedef {{kind: "account", accountID: string}
 *   | {kind: "apiKey", accountID: string} & APIKey
 *   | {kind: "passkey", accountID: string, credentialID: string, prfOutput: string, salt: string}
 *   | {kind: "transfer", peerKey: string}} Holder what the notes key is wrapped for
 *
 * @typedef {object} Operations each as [input, output]
 * @property {[string, {secretKey: string, fields: object}]} newAccountKeys
 * @property {[string, object]} changePassphrase
 * @property {[Kit & {server: string}, string]} writeKit
 * @property {[string, Kit]} readKit
 * @property {[Kit & {passphrase: string}, string]} startSignIn
 * @property {[object, string]} prove
 * @property {[object, null]} finishSignIn
 * @property {[null, {root: string, authToken: string}]} newAPIKey
 * @property {[APIKey, string]} apiKeyText
 * @property {[null, string]} prfInput
 * @property {[null, string]} newNotesKey
 * @property {[string, string]} commitment
 * @property {[{key: string, holder: Holder}, Wrapped]} wrap
 * @property {[Wrapped & {holder: Holder}, string]} unwrap
 * @property {[null, string]} startTransfer
 * @property {[string, string]} compareCode
 * @property {[{key: string, id: string, text: string}, Note]} encryptNote
 * @property {[{key: string, notes: (Note & {id: string})[]}, (string | null)[]]} decryptNotes
 */

/**
 * @template {keyof Operations} Name
 * @param {Name} name
 * @param {Operations[Name][0]} input
 * @returns {Promise<Operations[Name][1]>}
 */
export const run = (name, input) => call("accounts", name, input);

export const preload = () => void start("accounts");
