import * as api from "./api.js";
import { countDown } from "./countdown.js";
import * as crypto from "./crypto.js";
import { element, fill, input, root, show, showStep, typed } from "./dom.js";
import { clearMasked, onSubmit } from "./form.js";
import { warnBeforeLeaving } from "./leaving.js";
import * as recipient from "./open_code.js";
import { present } from "./open_result.js";
import { isProblem, Problem, showProblem } from "./problem.js";

const passphrase = input("passphrase");
crypto.warmUpFor("open", passphrase);

const LINK_PROBLEMS = ["no_key", "bad_key", "not_a_link"];

/** @type {Record<string, string>} the step for each failure that another try cannot mend */
const DEAD_ENDS = {
  not_found: "not_found",
  destroyed: "destroyed",
  wrong_network: "wrong_network",
  lease_gone: "lease_gone",
  damaged: "damaged",
  format: "unsupported",
  frame: "unsupported",
  too_large: "unsupported",
};

/** @typedef {{link: crypto.Link, peeked: api.Peeked}} Waiting */

/** @type {Promise<Waiting> | undefined} */
let waiting;
/** From the claim on, this is the only copy. @type {api.Claimed | undefined} */
let claimed;
/** Loaded before the claim of a link that needs it. @type {typeof import("./open_files.js") | undefined} */
let files;

/** @type {{claimed: api.Claimed, peeked: api.Peeked} | undefined} a download that a reload has interrupted */
const resumed = history.state?.download;

/** Finds out what the link needs. It spends nothing, so it may run for a mail scanner too. */
function look() {
  waiting ??= peek().catch((error) => {
    waiting = undefined;
    throw error;
  });
  return waiting;
}

/** @returns {Promise<Waiting>} */
async function peek() {
  const link = await crypto.runOpen("parseLink", location.href);
  claimed = resumed?.claimed;
  const peeked = resumed ? { ...resumed.peeked, needs_code: false, strict: false } : await api.peek(link);
  if (peeked.kind === "files") {
    files = await import("./open_files.js");
    files.announce(peeked.file_bytes ?? 0);
  }
  show(element("opens"), peeked.views_left > 1 ? "often" : "once", { views: String(peeked.views_left) });
  element("strict").hidden = !peeked.strict;
  fill(element("strict"), { tries: String(peeked.tries_left) });
  if (peeked.needs_code) recipient.askForAddress(link);
  else askForPassphrase(peeked)?.focus();
  if (!resumed) countDown(element("expiry"), peeked.expires_at, peeked.clockOffset);
  return { link, peeked };
}

/** @param {api.Peeked} peeked */
function askForPassphrase(peeked) {
  element("passphrase-field").hidden = !peeked.kdf;
  return peeked.kdf && passphrase;
}

async function open() {
  const { link, peeked } = await look();
  if (await recipient.sendCodeIfDue()) return void askForPassphrase(peeked);
  const credentials = { key: link.key, passphrase: passphrase.value };
  let proven = false;
  if (!claimed) {
    const shown = recipient.shown();
    // Also checks that there is a passphrase and that its cost is bearable, before anything is spent.
    const proof = peeked.kdf && (await crypto.runOpen("proof", { ...credentials, kdf: JSON.stringify(peeked.kdf) }));
    proven = Boolean(peeked.tries_left);
    claimed = await claim(link, peeked, { ...shown, kind: peeked.kind, passphrase_proof: proven ? proof : undefined });
  }
  try {
    const secret = await crypto.runOpen("open", { ...credentials, envelope: JSON.stringify(claimed.envelope) });
    const viewsLeft = claimed.views_left ?? 0;
    if (files) await files.present(secret, link.id, claimed.lease ?? "", () => forget(link, viewsLeft), fail);
    else present(secret, viewsLeft);
  } catch (error) {
    throw isProblem(error, "wrong_passphrase") ? new Problem(proven ? "damaged" : "wrong_passphrase_held") : error;
  }
  clearMasked(passphrase);
}

/**
 * @param {crypto.Link} link
 * @param {api.Peeked} peeked
 * @param {object} shown
 */
async function claim(link, peeked, shown) {
  warnBeforeLeaving(true);
  try {
    const answer = await api.claim(link, shown);
    if (files) history.replaceState({ download: { claimed: answer, peeked } }, "");
    else forget(link, answer.views_left ?? 0);
    element("expiry").hidden = true;
    return answer;
  } catch (error) {
    warnBeforeLeaving(false);
    if (!(error instanceof Problem) || error.code !== "wrong_passphrase") throw error;
    element("strict").hidden = true; // The problem says how many are left now.
    throw error.values.tries === "0" ? new Problem("destroyed") : error;
  }
}

/**
 * @param {crypto.Link} link
 * @param {number} viewsLeft
 */
function forget(link, viewsLeft) {
  // The state outlives a reload, which then says "already opened" rather than "incomplete".
  if (viewsLeft === 0) history.replaceState({ opened: true }, "", new URL(`s/${link.id}`, root));
  else history.replaceState(null, "");
}

/** @param {unknown} error */
function fail(error) {
  const code = error instanceof Problem ? error.code : "";
  const deadEnd = DEAD_ENDS[code];
  if (deadEnd) {
    warnBeforeLeaving(false);
    showStep(deadEnd);
  } else if (LINK_PROBLEMS.includes(code)) {
    show(element("link-problem"), code);
    showStep("incomplete");
  } else {
    showProblem(error);
    if (code.includes("passphrase")) {
      passphrase.focus();
      passphrase.select();
    }
  }
}

/** @param {string} text */
async function goToPasted(text) {
  const link = await crypto.runOpen("parseLink", text);
  location.replace(link.server ? link.href : new URL(`s/${link.href}`, root));
}

onSubmit("open", open, fail);

element("paste").addEventListener("submit", (event) => {
  event.preventDefault();
  goToPasted(typed("whole-link", HTMLTextAreaElement).value).catch(fail);
});

// A link that differs only in its key does not load the page again by itself.
addEventListener("hashchange", () => location.reload());

if (history.state?.opened) showStep("not_found");
else if (resumed && !resumed.peeked.kdf) open().catch(fail);
else look().catch(fail);
