// The options that fold away on the send page. One that is left alone is not sent.

import { element, input, mailEnabled } from "./dom.js";
import { notifyTicket } from "./notify.js";
import { Problem } from "./problem.js";

/**
 * @param {string} id
 * @param {string} code
 */
function refuse(id, code) {
  element("options").setAttribute("open", "");
  input(id).focus();
  return new Problem(code);
}

/** @param {string} id */
function count(id) {
  if (!input(id).validity.valid) throw refuse(id, `bad_${id}`);
  return input(id).valueAsNumber || undefined;
}

/**
 * @param {string} id
 * @param {RegExp} separator
 */
function list(id, separator) {
  const entries = input(id)
    .value.split(separator)
    .map((entry) => entry.trim())
    .filter(Boolean);
  return entries.length > 0 ? entries : undefined;
}

/** @param {boolean} hasPassphrase */
export async function chosenOptions(hasPassphrase) {
  const [views, tries] = [count("views"), count("tries")];
  if (tries && !hasPassphrase) throw refuse("tries", "tries_without_passphrase");
  return {
    max_views: views === 1 ? undefined : views,
    strict_tries: tries,
    allowed_networks: list("networks", /[\s,;]/),
    allowed_emails: mailEnabled ? list("emails", /[,;]|(?<=@\S+)\s/) : undefined,
    notify_ticket: await notifyTicket(),
  };
}
