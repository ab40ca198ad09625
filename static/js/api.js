import { accountID, root } from "./dom.js";
import { formatDuration } from "./format.js";
import { Problem } from "./problem.js";

/**
 * @typedef {{clockOffset: number}} Timed milliseconds by which the server's clock is ahead
 * @typedef {{id: string, share_url: string, share_url_inferred?: boolean, expires_at: string, manage_token?: string} & Timed} Created
 * @typedef {{expires_at: string, kdf?: object, tries_left?: number, strict?: boolean, views_left: number, needs_code?: boolean,
 *   file_bytes?: number, kind: string} & Timed} Peeked
 * @typedef {{envelope: object, views_left?: number, lease?: string}} Claimed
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
 * @returns {Promise<Claimed>}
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
  const answer = parse(text);
  if (response.ok && answer) return { ...answer, clockOffset: clockOffset(response) };
  throw refusal(response, text);
}

/** @param {string} text */
function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined; // A proxy answered, with a page of its own.
  }
}

/**
 * @param {Response} response
 * @param {string} text its body
 */
export function refusal(response, text) {
  const [answer, status] = [parse(text), String(response.status)];
  if (typeof answer?.code !== "string")
    return new Problem(status === "413" ? "gateway_too_large" : "gateway", { status });
  return new Problem(answer.code === "wrong_code" && answer.tries_left === 0 ? "spent_code" : answer.code, {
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
