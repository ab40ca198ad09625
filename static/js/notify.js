// Mail to the sender. An address is confirmed once with a code, and this browser then keeps its ticket.

import { request } from "./api.js";
import { element, input, mailEnabled, root } from "./dom.js";
import { isProblem, Problem } from "./problem.js";

const ITEM = `secrt-notify:${root.pathname}`;

/** @type {{email: string, ticket: string} | undefined} */
let confirmed;
/** The address that a code has gone to. */
let mailed = "";

/** @param {typeof confirmed} value */
function remember(value) {
  confirmed = value;
  try {
    localStorage.setItem(ITEM, JSON.stringify(value ?? null));
  } catch {
    // Storage is blocked, so the next visit confirms again.
  }
}

try {
  if (mailEnabled) confirmed = JSON.parse(localStorage.getItem(ITEM) ?? "null") ?? undefined;
} catch {
  // As above.
}

/** @returns {Promise<string | undefined>} the ticket for the address that was entered, if any was */
export async function notifyTicket() {
  const email = mailEnabled ? input("notify").value.trim().toLowerCase() : "";
  if (email === "") return undefined;
  if (confirmed?.email === email) return confirmed.ticket;
  const code = input("notify-code");
  code.closest("details")?.setAttribute("open", "");
  if (mailed !== email) {
    await request("POST", "api/v1/mail/code", { email });
    [mailed, code.value, element("notify-code-field").hidden] = [email, "", false];
    code.focus();
    throw new Problem("code_sent");
  }
  code.focus();
  if (code.value.trim() === "") throw new Problem("code_missing");
  /** @type {Promise<{notify_ticket: string}>} */
  const confirming = request("POST", "api/v1/mail/confirm", { email, code: code.value });
  const { notify_ticket } = await confirming.catch((error) => {
    if (isProblem(error, "spent_code")) mailed = "";
    throw isProblem(error, "spent_code") ? new Problem("bad_ticket") : error;
  });
  remember({ email, ticket: notify_ticket });
  [mailed, element("notify-code-field").hidden] = ["", true];
  return notify_ticket;
}

/**
 * @param {unknown} error
 * @returns {never}
 */
export function forgetBadTicket(error) {
  if (isProblem(error, "bad_ticket")) remember(undefined);
  throw error;
}
