import { claim } from "./api.js";
import { copyOrSelect } from "./clipboard.js";
import * as crypto from "./crypto.js";
import { element, publicURL, show, showStep } from "./dom.js";
import { perform } from "./form.js";
import { warnBeforeLeaving } from "./leaving.js";
import { present } from "./open_result.js";
import { isProblem, showProblem } from "./problem.js";
import { watchLink } from "./watch_link.js";

/** The claimed answer. From the claim on, this is the only copy. */
let answer = "";

/** @param {crypto.Link} link */
async function open(link) {
  await crypto.runOpen("parseLink", link.href); // Nothing is claimed before that module is ready too.
  answer ||= JSON.stringify((await claim(link, { kind: "answer" })).envelope);
  warnBeforeLeaving(true);
  const unwrapped = await crypto.run("unwrapAnswer", { key: link.key, answer });
  present(await crypto.runOpen("open", { ...unwrapped, passphrase: "" }), 0);
}

/**
 * @param {string[]} codes
 * @param {string} step
 * @returns {(error: unknown) => void}
 */
const deadEndOn = (codes, step) => (error) => {
  if (!codes.some((code) => isProblem(error, code))) return showProblem(error);
  warnBeforeLeaving(false);
  showStep(step);
};

async function begin() {
  const link = await crypto.run("parseRequestLink", location.href);
  const toGiveOut = `${publicURL}/r/${link.id}${await crypto.run("requestLink", link.key)}`;
  element("copy-request").addEventListener("click", () =>
    copyOrSelect(toGiveOut, element("request-text"), element("request-status")),
  );
  element("claim").addEventListener("click", () =>
    perform(
      element("claim"),
      () => open(link),
      deadEndOn(["damaged", "format", "frame", "too_large", "passphrase_required"], "damaged"),
    ),
  );
  watchLink(link.id, link.claim, ({ state }) => {
    if (state === "answered") crypto.start("open");
    if (!answer) show(element("next"), state);
  });
}

begin().catch(deadEndOn(["no_key", "bad_key", "not_a_link"], "not_found"));
