// The open vault, and requests about it.

import { request } from "./api.js";
import { accountID } from "./dom.js";
import { isProblem, Problem } from "./problem.js";
import { run, runPinned } from "./vault_crypto.js";

/**
 * @typedef {import("./vault_crypto.js").Stored} Stored
 * @typedef {{vault_id: string, owner_id: string, owner_name: string, role: string}} Listed
 * @typedef {Listed & {name: string, keyVersion: number}} Vault
 */

const ROLES = ["view", "modify", "admin", "owner"];

/** @type {Vault} */
export let vault = { vault_id: "", owner_id: "", owner_name: "", role: "", name: "", keyVersion: 0 };

/**
 * Opens every vault, and chooses one. That is never a shared one unasked: anyone can share one.
 * @param {string} [wanted] its id; the first own one, if there is none such
 */
export async function openVaults(wanted) {
  /** @type {{vaults: Listed[]}} */
  const { vaults } = await request("GET", "v1/vaults");
  /** @type {Vault[]} */
  const opened = [];
  /** @type {string[]} */
  const older = [];
  for (const listed of vaults) {
    const accepted = await runPinned("acceptVault", listed).catch((error) => {
      if (isProblem(error, "older_key")) older.push(listed.vault_id);
      else if (!["forged_key", "key_changed"].some((code) => isProblem(error, code))) throw error;
    });
    if (accepted) opened.push({ ...listed, ...accepted, role: listed.owner_id === accountID ? "owner" : listed.role });
  }
  const chosen = opened.find((each) => each.vault_id === wanted) ?? opened.find((each) => each.role === "owner");
  return { opened, older, listed: vaults, chosen };
}

/** How often another vault has become the current, so that a long task can tell. */
export let switches = 0;

/** @param {Vault | undefined} chosen */
export function useVault(chosen) {
  if (chosen?.vault_id !== vault.vault_id) switches++;
  vault = chosen ?? { ...vault, vault_id: "none", role: "" };
}

/** Fetches the current vault's key again. */
export async function reopen() {
  const { chosen } = await openVaults(vault.vault_id);
  if (chosen?.vault_id === vault.vault_id) vault = chosen;
}

/** @param {string} role */
export const may = (role) => ROLES.indexOf(vault.role) >= ROLES.indexOf(role);

/**
 * @template [T=unknown]
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @param {number} [version] the one that a write replaces; 0 for none
 * @returns {Promise<T>}
 */
export async function ask(method, path, body, version) {
  const headers = { "X-Vault-Id": vault.vault_id, "X-Vault-Key-Version": String(vault.keyVersion) };
  try {
    return await request(
      method,
      path,
      body,
      version === undefined ? headers : { ...headers, "If-Match": `"${version}"` },
    );
  } catch (error) {
    if (isProblem(error, "rotated")) await reopen();
    throw error;
  }
}

/**
 * @param {string} path ends in ? or &
 * @param {(items: Stored[]) => Promise<void>} use
 * @returns {Promise<number>} the vault's revision at the first page
 */
export async function eachPage(path, use) {
  for (let after = "", first; ; ) {
    /** @type {{secrets: Stored[], revision: number, next?: string}} */
    const { secrets, revision, next } = await ask("GET", `${path}after=${encodeURIComponent(after)}`);
    first ??= revision;
    await use(secrets);
    if (!next) return first;
    after = next;
  }
}

/** @param {string} name */
export const refOf = (name) => run("itemRef", { vault: vault.vault_id, name });

/**
 * The ref is the one asked for, whatever the answer says, so that one item cannot pass for another.
 * @param {Stored} stored
 * @param {string} key_ref
 */
export async function decrypt(stored, key_ref) {
  const [item] = await run("openItems", { vault: vault.vault_id, items: [{ ...stored, key_ref }], whole: true });
  if (!item) throw new Problem("damaged");
  return item;
}

/** @param {string} name */
export async function fetchItem(name) {
  const key_ref = await refOf(name);
  const stored = { .../** @type {Stored} */ (await ask("GET", `v1/secrets/${key_ref}`)), key_ref };
  return { stored, item: await decrypt(stored, key_ref) };
}
