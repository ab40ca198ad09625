// The mailed code by which a recipient shows who they are.

import { request } from "./api.js";
import { element, input } from "./dom.js";
import { onClick } from "./form.js";
import { Problem } from "./problem.js";

const [email, code] = [input("email"), input("code")];

/** @type {import("./crypto.js").Link | undefined} set if the link needs a code */
let link;

/** @param {boolean} sent */
function setSent(sent) {
  element("code-field").hidden = element("to-open").hidden = !sent;
  element("to-mail").hidden = sent;
  code.value = "";
}

/** @param {import("./crypto.js").Link} forLink */
export function askForAddress(forLink) {
  link = forLink;
  element("email-field").hidden = false;
  setSent(false);
  email.focus();
}

async function sendCode() {
  await request("POST", `api/v1/secrets/${link?.id}/code`, { claim: link?.claim, email: email.value });
  setSent(true);
  code.focus();
}

/** @returns {Promise<boolean>} whether it has just sent one */
export async function sendCodeIfDue() {
  if (!link || !element("code-field").hidden) return false;
  await sendCode();
  return true;
}

/** Returns the claim's fields for the code, if it needs any. */
export function shown() {
  if (!link) return {};
  if (code.value.trim() !== "") return { email: email.value, code: code.value };
  code.focus();
  throw new Problem("code_missing");
}

email.addEventListener("input", () => setSent(false));
onClick("resend", sendCode);
