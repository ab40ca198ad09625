import { preload, run } from "./account_crypto.js";
import { create, request } from "./api.js";
import { decode } from "./base64url.js";
import { forget, loadKit } from "./browser_keys.js";
import * as links from "./crypto.js";
import { accountID, element, goTo, input, notesEnabled, publicURL, show } from "./dom.js";
import { onClick, onSubmit } from "./form.js";
import { confirmThen, dialog, showOnce } from "./manage.js";
import * as notes from "./notes.js";
import { createPasskey, onPasskeyClick, signInWithPasskey } from "./passkeys.js";
import { chosenPassphrase, presentKit, signInWithPassphrase } from "./passphrase.js";
import { isProblem, showProblem } from "./problem.js";
import { signOut } from "./sign_out.js";

const SYNC_SECONDS = 600;

/**
 * @param {string} id of a button with data-confirm
 * @param {() => Promise<void>} task
 */
function onConfirmed(id, task) {
  element(id).addEventListener("click", () => confirmThen(element(id), element(id).dataset.confirm ?? "", task));
}

function setUpPasskeys() {
  onPasskeyClick("add-passkey", async () => {
    const existing = [...document.querySelectorAll("[data-credential]")].map(
      (row) => row.getAttribute("data-credential") ?? "",
    );
    await createPasskey("add", undefined, { name: input("name").defaultValue, accountID, existing });
    location.reload();
  });

  let renaming = "";
  for (const button of document.querySelectorAll("[data-renames]")) {
    button.addEventListener("click", () => {
      renaming = button.getAttribute("data-renames") ?? "";
      input("label").value = button.getAttribute("data-label") ?? "";
      dialog("label-dialog").showModal();
    });
  }
  onSubmit("label-form", () =>
    request("PATCH", renaming, { label: input("label").value }).then(() => location.reload()),
  );
}

async function addPassphrase() {
  const passphrase = chosenPassphrase();
  const { secretKey, fields } = await run("newAccountKeys", passphrase);
  const kit = { accountID, secretKey };
  const store = async () => {
    await request("POST", "v1/account/passphrase", fields);
  };
  dialog("passphrase-dialog").close();
  // The kit comes first: a passphrase that was stored without it could be neither used nor replaced.
  await presentKit(kit, "settings", async () => {
    await store().catch((error) => {
      if (isProblem(error, "forbidden")) return signInWithPasskey().then(store);
      if (isProblem(error, "conflict")) return signInWithPassphrase(kit, passphrase); // An earlier try may have got through.
      throw error;
    });
    await notes.afterSignIn({ kind: "account", accountID }, undefined);
  });
}

async function changePassphrase() {
  const passphrase = chosenPassphrase();
  // Signing in afresh proves the current passphrase, and unlocks the key that the new one must protect.
  await signInWithPassphrase({ accountID, secretKey: input("secret-key").value }, input("passphrase").value);
  await request("POST", "v1/account/rotate-passphrase", await run("changePassphrase", passphrase));
  dialog("passphrase-dialog").close();
  dialog("changed").addEventListener("close", () => location.reload());
  dialog("changed").showModal();
}

async function createKey() {
  const { root, authToken } = await run("newAPIKey", null);
  /** @type {{prefix: string}} */
  const { prefix } = await request("POST", "api/v1/apikeys/register", {
    auth_token: authToken,
    label: input("key-label").value,
  });
  // The key works without the notes, and the list says whether it reads them.
  await notes.shareWith({ kind: "apiKey", accountID, prefix, root }).catch(() => {});
  await showOnce("key", await run("apiKeyText", { prefix, root }));
  location.reload();
}

async function makeSyncLink() {
  const content = decode(await notes.ensureKey());
  const sealed = await links.run("seal", { type: "binary", filename: "", mime: "", content, passphrase: "" });
  const { id } = await create(sealed, SYNC_SECONDS);
  await showOnce("sync", `${publicURL}/sync/${id}${sealed.fragment}`);
}

async function setUpNotes() {
  onClick("make-sync-link", makeSyncLink);
  onConfirmed("reset-notes", () => request("DELETE", "api/v1/amk").then(signOut));
  const { key, exists } = await notes.findKey();
  const state = exists ? "elsewhere" : "none";
  show(element("notes-state"), key ? "here" : state);
  element("make-sync-link").hidden = !key;
  document.getElementById("passphrase-without-notes")?.toggleAttribute("hidden", Boolean(key) || !exists);
}

preload();
setUpPasskeys();
onSubmit("new-key", createKey);
if (notesEnabled) setUpNotes().catch(showProblem);

onSubmit("rename", async () => {
  show(element("renamed"), null);
  await request("PATCH", "api/v1/auth/account", { display_name: input("name").value });
  show(element("renamed"), "saved");
});

if (document.getElementById("add-passphrase")) {
  onSubmit("add-passphrase", addPassphrase);
} else {
  const kit = loadKit();
  if (kit?.accountID === accountID) input("secret-key").value = kit.secretKey;
  onSubmit("change-passphrase", changePassphrase);
}

onConfirmed("forget", () => forget(accountID).then(signOut));
onConfirmed("delete-account", async () => {
  await request("DELETE", "api/v1/auth/account");
  await forget(accountID).finally(() => goTo(""));
});
