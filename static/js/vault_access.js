// Who and what can open the vault: members, machines, and the key that they hold.

import { request } from "./api.js";
import { accountID, element, fill, input, typed } from "./dom.js";
import { onSubmit } from "./form.js";
import { formatDate } from "./format.js";
import { confirmThen, dialog, showOnce } from "./manage.js";
import { isProblem, Problem } from "./problem.js";
import { drawRows } from "./rows.js";
import { ask, eachPage, may, reopen, switches, vault } from "./vault_api.js";
import { run, runPinned } from "./vault_crypto.js";
import { loadItems } from "./vault_list.js";

// Under the 1 MB that proxies allow by default.
const PART_BYTES = 800_000;

/**
 * @typedef {import("./vault_crypto.js").Person} Person
 * @typedef {{credential_id: string, label: string, role: string, expires_at?: string}} Machine
 */

const shares = () => `v1/vaults/${vault.vault_id}/share`;
const choice = (/** @type {string} */ id) => typed(id, HTMLSelectElement);

async function fetchMembers() {
  /** @type {{members: (Person & {role: string})[]}} */
  const { members } = await ask("GET", shares());
  return Promise.all(
    members.map(async (each) => ({ ...each, ...(await run("checkMember", { ...each, vault: vault.vault_id })) })),
  );
}

/** @returns {Promise<{credentials: Machine[]}>} */
const fetchMachines = async () => (may("admin") ? ask("GET", "v1/credentials/machine") : { credentials: [] });

/** @param {string} [without] a member or machine that must not get the new key, whatever the server lists */
export async function rotate(without) {
  const [id, switchesBefore] = [vault.vault_id, switches];
  const own = await runPinned("startRotation", { vault: id, name: vault.name || id });
  const batch = crypto.getRandomValues(new Uint32Array(3)).join("-");
  const revision = await eachPage("v1/secrets?include=values,history,deleted&", async (items) => {
    for (const staged = await run("reseal", { vault: id, items }); staged.length > 0; ) {
      let bytes = 0;
      const fitting = staged.findIndex((each) => {
        bytes += JSON.stringify(each).length;
        return bytes > PART_BYTES;
      });
      await ask("POST", `v1/batches/${batch}`, {
        secrets: staged.splice(0, fitting < 0 ? staged.length : fitting || 1),
      });
    }
  });
  /** @type {object[]} */
  const members = [{ grantee_account_id: accountID, wrapped_vk: own.wrapped_vk }];
  const credentials = [];
  for (const member of await fetchMembers()) {
    if ([accountID, without].includes(member.account_id)) continue;
    if (!member.vouched) throw new Problem("forged_key");
    members.push(await runPinned("grant", { ...member, vault: "next" }));
  }
  for (const machine of (await fetchMachines()).credentials) {
    const { credential_id } = machine;
    if (credential_id !== without)
      credentials.push({ credential_id, wrapped_vk: await run("carryOver", { ...machine, vault: id }) });
  }
  // The lists above would be another vault's.
  if (switches !== switchesBefore) throw new Problem("stale_version");
  await ask("POST", `v1/vaults/${id}/rotate`, { batch, revision, enc_name: own.enc_name, members, credentials });
  await reopen();
}

/**
 * @param {string} path
 * @param {string} id
 * @returns {(button: HTMLElement) => void}
 */
const revoking = (path, id) => (button) =>
  confirmThen(button, "revoke", async () => {
    // A second try, after a rotation that failed, finds them gone.
    await ask("DELETE", `${path}/${id}`).catch((error) => isProblem(error, "not_found") || Promise.reject(error));
    if (id === accountID) return location.reload();
    if (may("owner")) await rotate(id);
    await Promise.all([loadItems(), loadAccess()]);
  });

export async function loadAccess() {
  const [members, { credentials }] = await Promise.all([fetchMembers(), fetchMachines()]);
  const memberRows = members.map((member) => {
    const role = member.account_id === vault.owner_id ? "owner" : member.role;
    const manageable = role !== "owner" && may("admin");
    return {
      slots: { name: member.display_name, fingerprint: member.fingerprint, spoken: ` ${member.display_name}` },
      parts: {
        ...Object.fromEntries(["owner", "admin", "modify", "view"].map((each) => [each, each === role])),
        unvouched: !member.vouched,
        change: manageable && (() => offerShare(member, member.fingerprint, role)),
        remove:
          (manageable || (role !== "owner" && member.account_id === accountID)) &&
          revoking(shares(), member.account_id),
      },
    };
  });
  drawRows("members", "member-row", memberRows);
  const machineRows = credentials.map(({ credential_id: id, label, role, expires_at }) => ({
    slots: { id, label, expires: expires_at ? formatDate(new Date(expires_at)) : "", spoken: ` ${label}` },
    parts: { writes: role === "modify", expiry: Boolean(expires_at), revoke: revoking("v1/credentials/machine", id) },
  }));
  drawRows("machines", "machine-row", machineRows);
}

/** @type {Person | undefined} */
let grantee;

/**
 * @param {Person} person
 * @param {string} fingerprint
 * @param {string} role
 */
function offerShare(person, fingerprint, role) {
  grantee = person;
  choice("role").value = role;
  fill(element("share"), { name: person.display_name, fingerprint });
  dialog("share-dialog").showModal();
}

onSubmit("find-person", async () => {
  const account_id = input("grantee").value.trim().toLowerCase();
  /** @type {Promise<Person>} */
  const asking = request("GET", `v1/people/${encodeURIComponent(account_id || "-")}`);
  const found = await asking.catch((error) =>
    Promise.reject(isProblem(error, "not_found") ? new Problem("no_such_person") : error),
  );
  const person = { ...found, account_id };
  offerShare(person, (await run("checkMember", { ...person, vault: vault.vault_id })).fingerprint, "view");
});

onSubmit("share", async () => {
  if (!grantee) return;
  await ask("POST", shares(), {
    ...(await runPinned("grant", { ...grantee, vault: vault.vault_id })),
    role: choice("role").value,
  });
  await loadAccess();
  input("grantee").value = "";
  dialog("share-dialog").close();
});

onSubmit("new-machine", async () => {
  /** @type {Machine} */
  const { credential_id } = await ask("POST", "v1/credentials/machine", {
    ...(await run("newMachine", { vault: vault.vault_id })),
    vault_id: vault.vault_id,
    label: input("machine-label").value,
    role: choice("machine-role").value,
    ttl_seconds: Number(choice("machine-days").value) * 86_400,
  });
  input("machine-label").value = "";
  await Promise.all([showOnce("machine", await run("machineText", credential_id)), loadAccess()]);
});
