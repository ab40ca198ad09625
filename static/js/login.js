import { preload, run } from "./account_crypto.js";
import { actForAnyAccount } from "./api.js";
import { loadKit, rememberKit } from "./browser_keys.js";
import { element, goTo, input } from "./dom.js";
import { onSubmit, perform } from "./form.js";
import { onPasskeyClick, signInWithPasskey } from "./passkeys.js";
import { signInWithPassphrase } from "./passphrase.js";
import { Problem } from "./problem.js";

// Only our own pages, so that a link to this one cannot lead elsewhere.
const RETURN_PATH = /^(|dashboard|settings|operator|sync\/[\w-]+|(pair|device)(\?code=[\w+-]*)?)$/;

function goOn() {
  const next = new URLSearchParams(location.search).get("next");
  // A sync link's key came along in the fragment.
  goTo(next !== null && RETURN_PATH.test(next) ? next + location.hash : "dashboard");
}

/** @param {import("./account_crypto.js").Kit} kit */
function fillIn(kit) {
  input("account-id").value = kit.accountID;
  input("secret-key").value = kit.secretKey;
  input("passphrase").focus();
}

/** @param {Promise<string> | string} text */
const readKit = (text) => perform(element("use-passphrase"), async () => fillIn(await run("readKit", await text)));

/** @param {File} file as Notepad may have saved it */
async function readFile(file) {
  const bytes = new Uint8Array(await file.slice(0, 65536).arrayBuffer());
  return new TextDecoder({ 255: "utf-16le", 254: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8").decode(bytes);
}

preload();
actForAnyAccount();
const remembered = loadKit();
if (remembered) fillIn(remembered);

onPasskeyClick("use-passkey", () => signInWithPasskey().then(goOn));

onSubmit("sign-in", async () => {
  const kit = { accountID: input("account-id").value.trim().toLowerCase(), secretKey: input("secret-key").value };
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(kit.accountID)) throw new Problem("bad_account_id");
  await signInWithPassphrase(kit, input("passphrase").value);
  rememberKit(kit, input("remember").checked);
  goOn();
});

element("load-kit").addEventListener("click", () => input("kit-file").click());
input("kit-file").addEventListener("change", async () => {
  const file = input("kit-file").files?.[0];
  if (file) await readKit(readFile(file));
  input("kit-file").value = "";
});
element("sign-in").addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!/secret\s+key\s*:/i.test(text)) return;
  event.preventDefault();
  readKit(text);
});
