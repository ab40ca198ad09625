import { preload, run } from "./account_crypto.js";
import { actForAnyAccount, request } from "./api.js";
import { element, goTo, input, showStep } from "./dom.js";
import { onSubmit } from "./form.js";
import { createPasskey, onPasskeyClick } from "./passkeys.js";
import { chosenPassphrase, presentKit, signInWithPassphrase } from "./passphrase.js";
import { isProblem, Problem, showProblem } from "./problem.js";

const CHECK_EVERY_MS = 5000;

/** @typedef {{application_id: string, enrollment_claim_token?: string}} Application */

/** The invitation's token. Nothing, where anyone may join. @type {string | undefined} */
let token;

async function begin() {
  // Mail programs leave punctuation behind a link.
  const given = /^#([\w-]+)/.exec(location.hash)?.[1];
  if (!given) return showStep({ open: "create", approval: "ask" }[element("steps").dataset.signup ?? ""] ?? "closed");
  token = given.length > 43 && given.startsWith("app_") ? await waitForApproval(given) : given;
  /** @type {{operator: boolean}} */
  const { operator } = await request("POST", "api/v1/auth/invitation", { enrollment_claim_token: token });
  element("as-operator").hidden = !operator;
  showStep("create");
}

/** @param {string} id */
async function waitForApproval(id) {
  for (let first = true; ; first = false) {
    /** @type {Promise<Application>} */
    const asking = request("GET", `v1/enroll/${id}`);
    const application = await asking.catch((error) => {
      if (first || isProblem(error, "not_found")) throw error; // Later hiccups pass by themselves.
    });
    if (application?.enrollment_claim_token) return application.enrollment_claim_token;
    if (first) showStep("waiting");
    await new Promise((resolve) => setTimeout(resolve, CHECK_EVERY_MS));
  }
}

/** @param {unknown} error */
function fail(error) {
  if (isProblem(error, "not_found") || isProblem(error, "invitation_invalid")) showStep("invalid");
  else showProblem(error);
}

const start = () => ({ display_name: input("name").value, enrollment_claim_token: token });

onSubmit("ask", async () => {
  if (!input("contact").value.trim()) throw new Problem("no_contact");
  /** @type {Application} */
  const { application_id } = await request("POST", "v1/enroll", { contact: input("contact").value });
  location.hash = application_id;
});

onPasskeyClick("use-passkey", async () => {
  await createPasskey("register", start(), { name: input("name").value.trim() || "secrt" });
  goTo("dashboard");
});

onSubmit("create", async () => {
  const passphrase = chosenPassphrase();
  const { secretKey, fields } = await run("newAccountKeys", passphrase);
  /** @type {{account_id: string}} */
  const { account_id } = await request("POST", "v1/accounts/init", { ...fields, ...start() });
  const kit = { accountID: account_id, secretKey };
  // The account exists now, so the kit must be shown whatever else fails. The sign-in page comes next then.
  await signInWithPassphrase(kit, passphrase).catch(() => {});
  await presentKit(kit, "dashboard");
});

preload();
actForAnyAccount();
addEventListener("hashchange", () => location.reload());
begin().catch(fail);
