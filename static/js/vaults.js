import { preload } from "./account_crypto.js";
import { request } from "./api.js";
import { accountID, element, input, show, showStep, typed } from "./dom.js";
import { onClick, onSubmit } from "./form.js";
import { confirmThen, dialog } from "./manage.js";
import { Problem, showProblem } from "./problem.js";
import { loadAccess, rotate } from "./vault_access.js";
import { ask, may, openVaults, useVault, vault } from "./vault_api.js";
import { allowOlder, run, runPinned } from "./vault_crypto.js";
import { loadItems } from "./vault_list.js";
import { setUpUnlocking } from "./vault_lock.js";

const picker = typed("vault", HTMLSelectElement);

/** @param {string} [id] */
async function showVault(id = vault.vault_id) {
  const { opened, older, listed, chosen } = await openVaults(id);
  useVault(chosen);
  element("refused").hidden = opened.length + older.length === listed.length;
  element("older").hidden = older.length === 0;
  const label = (/** @type {typeof vault} */ each) =>
    (each.name || each.vault_id) + (each.role === "owner" ? "" : ` (${each.owner_name})`);
  picker.replaceChildren(...opened.map((each) => new Option(label(each), each.vault_id)));
  picker.value = vault.vault_id;
  picker.hidden = opened.length === 0;
  element("vault-parts").hidden = !chosen;
  for (const part of document.querySelectorAll("[data-needs]"))
    part.toggleAttribute("hidden", !may(part.getAttribute("data-needs") ?? ""));
  show(element("rotated"), null);
  if (chosen) await Promise.all([loadItems(), loadAccess()]);
  return listed;
}

/** @param {string} name */
async function createVault(name) {
  const created = await runPinned("newVault", { name });
  await request("POST", "v1/vaults", created);
  return created.vault_id;
}

async function begin() {
  element("own-fingerprint").textContent = await run("ownFingerprint", null);
  const listed = await showVault();
  // So that what is added by default never goes into a vault that someone else has shared.
  if (!listed.some((each) => each.owner_id === accountID)) await showVault(await createVault("Personal"));
  showStep("open");
  element("summary").before(element("problem"));
}

picker.addEventListener("change", () => showVault(picker.value).catch(showProblem));

onSubmit("new-vault", async () => {
  const name = input("vault-name").value.trim().normalize();
  if ([...picker.options].some((option) => option.text === name)) throw new Problem("name_taken");
  const id = await createVault(name);
  if (!input("keep-history").checked) await request("PATCH", `v1/vaults/${id}`, { keeps_history: false });
  await showVault(id);
  typed("new-vault", HTMLFormElement).reset();
  dialog("vault-dialog").close();
});

onClick("accept-restore", async () => {
  allowOlder((await openVaults()).older);
  await showVault();
});

onClick("rotate", async () => {
  await rotate();
  await showVault();
  show(element("rotated"), "done");
});

element("delete-vault").addEventListener("click", () =>
  confirmThen(element("delete-vault"), "vault", async () => {
    await ask("DELETE", `v1/vaults/${vault.vault_id}`);
    await showVault();
  }),
);

preload();
setUpUnlocking(begin).catch(showProblem);
