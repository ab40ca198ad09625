import { accountID, root } from "./dom.js";
import { formatDuration } from "./format.js";
import { Problem } from "./problem.js";

/**
 * @typedef {{clockOffset: number}} Timed milliseconds by which the server's clock is ahead
 * @typedef {{id: string, share_url: string, share_url_inferred?: boolean, expires_at: string, manage_token?: string} & Timed} Created
 * @typedef {{expires_at: string, kdf?: object, tries_left?: number, strict?: boolean, views_left: number, needs_code?: boolean} & Timed} Peeked
 */

/** Sent along, so that this page cannot act on an account that another tab has signed in to since. */
let expectedAccount = accountID || "*";

/** For signing in and out, which are about whichever session the browser has. */
export function actForAnyAccount() {
  expectedAccount = "*";
}

/**
 * @param {import("./crypto.js").Sealed} sealed
 * @param {number} seconds
 * @param {object} [options] further fields
 * @returns {Promise<Created>}
 */
export function create(sealed, seconds, options) {
  return request("POST", accountID ? "api/v1/secrets" : "api/v1/public/secrets", {
    envelope: JSON.parse(sealed.envelope),
    claim_hash: sealed.claimHash,
    passphrase_proof_hash: sealed.proofHash || undefined,
    ttl_seconds: seconds,
    ...options,
  });
}

/**
 * @param {import("./crypto.js").Link} link
 * @returns {Promise<Peeked>}
 */
export function peek(link) {
  return request("POST", `api/v1/secrets/${link.id}/peek`, { claim: link.claim });
}

/**
 * @param {import("./crypto.js").Link} link
 * @param {object} [shown] further fields, such as a proof
 * @returns {Promise<{envelope: object, views_left?: number}>}
 */
export function claim(link, shown) {
  return request("POST", `api/v1/secrets/${link.id}/claim`, { claim: link.claim, ...shown });
}

/**
 * Calls the API, with the session's cookie if there is one. A refusal is a Problem with the server's code.
 * @template [T=unknown]
 * @param {string} method
 * @param {string} path from the site's top
 * @param {object} [body]
 * @param {Record<string, string>} [more] headers
 * @returns {Promise<T & Timed>}
 */
export async function request(method, path, body, more) {
  let response;
  let text;
  try {
    const headers = {
      ...more,
      "Content-Type": "application/json",
      "X-Account-Id": expectedAccount,
    };
    response = await fetch(new URL(path, root), { method, headers, body: body && JSON.stringify(body) });
    text = await response.text();
  } catch {
    throw new Problem("network");
  }
  let answer;
  try {
    answer = JSON.parse(text);
  } catch {
    // Left undefined: a proxy answered, with a page of its own.
  }
  if (response.ok && answer) return { ...answer, clockOffset: clockOffset(response) };
  if (typeof answer?.code !== "string") {
    throw new Problem(response.status === 413 ? "gateway_too_large" : "gateway", { status: String(response.status) });
  }
  const spent = answer.code === "wrong_code" && answer.tries_left === 0;
  throw new Problem(spent ? "spent_code" : answer.code, {
    detail: String(answer.error),
    tries: String(answer.tries_left),
    wait: formatDuration(Number(response.headers.get("Retry-After")) || 1),
  });
}

/** @param {Response} response */
function clockOffset(response) {
  // The header drops the fraction of a second; rounding up never overstates the time left.
  const serverNow = Date.parse(response.headers.get("Date") ?? "") + 999;
  return Number.isNaN(serverNow) ? 0 : serverNow - Date.now();
}
