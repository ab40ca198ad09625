// Unlocking, and locking again. Reloading ends the worker, and the keys with it.

import { request } from "./api.js";
import { loadKit } from "./browser_keys.js";
import { clearIfPending } from "./clipboard_clearing.js";
import { accountID, element, input, show, showStep } from "./dom.js";
import { clearMasked, onClick, onSubmit } from "./form.js";
import { deriveWithPasskey, onPasskeyClick, passkeysWork } from "./passkeys.js";
import { isProblem } from "./problem.js";
import { signedOut } from "./sign_out.js";
import { run } from "./vault_crypto.js";

const IDLE_MS = 15 * 60_000;

/** @typedef {{passkeys: {credential_id: string, enc_account_privkey?: string}[]}} Keys */

const lock = () => clearIfPending().finally(() => location.reload());

function lockWhenLeft() {
  // By the clock, since timers stand still while the device sleeps.
  let active = Date.now();
  const check = () => Date.now() - active >= IDLE_MS && lock();
  for (const kind of ["pointerdown", "keydown"]) {
    addEventListener(kind, () => {
      if (!check()) active = Date.now();
    });
  }
  setInterval(check, 1000);
  signedOut.addEventListener("message", lock);
  addEventListener("pageshow", ({ persisted }) => persisted && lock());
  element("lock").addEventListener("click", lock);
}

/** @param {Keys} keys */
function offerPasskey({ passkeys }) {
  const waiting = passkeys.filter((each) => !each.enc_account_privkey).map((each) => each.credential_id);
  element("enrol-passkey").hidden = waiting.length === 0 || !passkeysWork();
  onClick("enrol-passkey", async () => {
    const { credential_id, prfOutput } = await deriveWithPasskey(waiting);
    await request("PUT", "v1/account/keys", {
      credential_id,
      enc_account_privkey: await run("wrapForPasskey", prfOutput),
    });
    show(element("enrolled"), "done");
  });
}

/** @param {() => Promise<void>} onUnlocked */
export async function setUpUnlocking(onUnlocked) {
  /** @type {Promise<Keys>} */
  const asking = request("GET", "v1/account/keys");
  const keys = await asking.catch((error) => {
    if (!isProblem(error, "needs_passphrase")) throw error;
  });
  if (!keys) return showStep("needs_passphrase");
  const unlocked = async () => {
    for (const id of ["passphrase", "secret-key"]) clearMasked(input(id));
    lockWhenLeft();
    await onUnlocked();
    offerPasskey(keys);
  };

  const kit = loadKit();
  element("secret-key-field").hidden = kit?.accountID === accountID;
  if (kit?.accountID === accountID) input("secret-key").value = kit.secretKey;
  onSubmit("unlock", async () => {
    const typed = { secretKey: input("secret-key").value, passphrase: input("passphrase").value };
    await run("unlock", { ...keys, ...typed, accountID }).catch((error) => {
      element("secret-key-field").hidden = false;
      throw error;
    });
    await unlocked();
  });

  const able = keys.passkeys.filter((each) => each.enc_account_privkey);
  element("by-passkey").hidden = able.length === 0;
  onPasskeyClick("use-passkey", async () => {
    const { credential_id, prfOutput } = await deriveWithPasskey(able.map((each) => each.credential_id));
    await run("unlockWithPasskey", {
      ...able.find((each) => each.credential_id === credential_id),
      accountID,
      prfOutput,
    });
    await unlocked();
  });
}
