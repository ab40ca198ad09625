// An account's passphrase and Secret Key: signing in with them, choosing them, and the Emergency Kit.

import { run } from "./account_crypto.js";
import { request } from "./api.js";
import { rememberKit } from "./browser_keys.js";
import { element, goTo, input, publicURL, showStep, typed } from "./dom.js";
import { saveFile } from "./download.js";
import { perform } from "./form.js";
import { warnBeforeLeaving } from "./leaving.js";
import { afterSignIn } from "./notes.js";
import { isProblem, Problem } from "./problem.js";

/** @typedef {import("./account_crypto.js").Kit} Kit */

/**
 * @param {Kit} kit
 * @param {string} passphrase
 */
export async function signInWithPassphrase(kit, passphrase) {
  const account_id = kit.accountID;
  const A = await run("startSignIn", { ...kit, passphrase });
  /** @type {{handshake_id: string}} */
  const started = await request("POST", "v1/auth/srp/start", { account_id, A });
  const M1 = await run("prove", started);
  /** @type {Promise<{amk_wrapper?: import("./account_crypto.js").Wrapped}>} */
  const finishing = request("POST", "v1/auth/srp/finish", { account_id, handshake_id: started.handshake_id, M1 });
  const finished = await finishing.catch((error) => {
    throw isProblem(error, "unauthorized") ? new Problem("wrong_credentials") : error;
  });
  await run("finishSignIn", finished);
  await afterSignIn({ kind: "account", accountID: account_id }, finished.amk_wrapper);
}

export function chosenPassphrase() {
  const passphrase = input("new-passphrase").value;
  if (passphrase.normalize() !== input("repeated-passphrase").value.normalize())
    throw new Problem("passphrases_differ");
  return passphrase;
}

/**
 * Shows a new kit, which exists nowhere else, until the person says that it is safe.
 * @param {Kit} kit
 * @param {string} next the page to go on to
 * @param {() => Promise<void>} [finish] what must succeed before that
 */
export async function presentKit(kit, next, finish) {
  warnBeforeLeaving(true);
  rememberKit(kit, input("remember").checked);
  const text = await run("writeKit", { ...kit, server: publicURL });
  element("kit-text").textContent = text;
  element("download-kit").addEventListener("click", () => saveFile("secrt-emergency-kit.txt", text));
  element("print-kit").addEventListener("click", () => print());
  input("kit-saved").addEventListener("change", () => {
    typed("kit-done", HTMLButtonElement).disabled = !input("kit-saved").checked;
  });
  element("kit-done").addEventListener("click", () =>
    perform(element("kit-done"), async () => {
      await finish?.();
      warnBeforeLeaving(false);
      goTo(next);
    }),
  );
  showStep("kit");
}
