import { request } from "./api.js";
import * as crypto from "./crypto.js";
import { element, fill, showStep } from "./dom.js";
import { onSubmit } from "./form.js";
import { formatSize } from "./format.js";
import { Problem, showProblem } from "./problem.js";
import * as content from "./send_content.js";

/** What an answer takes besides its content, in base64. */
const OVERHEAD_BYTES = 2400;

/** @type {Record<string, string>} */
const DEAD_ENDS = {
  not_found: "not_found",
  wrong_kind: "not_found",
  no_key: "incomplete",
  bad_key: "incomplete",
  not_a_link: "incomplete",
  swapped_key: "untrusted",
  damaged: "untrusted",
  format: "untrusted",
};

/** Spends nothing. */
async function read() {
  const link = await crypto.run("parseRequestLink", location.href);
  const [path, headers] = [`api/v1/requests/${link.id}`, { "X-Claim-Token": link.claim }];
  /** @type {{request: object, max_answer_bytes: number}} */
  const stored = await request("GET", path, undefined, headers);
  const asked = { link: link.href, request: JSON.stringify(stored.request) };
  element("prompt").textContent = await crypto.run("readRequest", asked);
  element("asked").hidden = element("prompt").textContent === "";
  const limit = stored.max_answer_bytes;
  element("send").dataset.maxBytes = String(limit);
  fill(element("size-hint"), { capacity: formatSize(Math.max(Math.floor((limit - OVERHEAD_BYTES) * 0.75), 0)) });
  return { asked, path, headers, limit };
}

/** @param {unknown} error */
function fail(error) {
  const deadEnd = error instanceof Problem && DEAD_ENDS[error.code];
  if (deadEnd) showStep(deadEnd);
  else showProblem(error);
}

const reading = read();
reading.catch(fail);

onSubmit(
  "send",
  async () => {
    const { asked, path, headers, limit } = await reading.catch(read);
    const { secret } = await content.current();
    const answer = secret && (await crypto.run("sealAnswer", { ...asked, ...secret }));
    if (!answer || answer.length > limit) throw new Problem("too_large");
    await request("POST", `${path}/answer`, { envelope: JSON.parse(answer) }, headers);
    content.clear();
    showStep("sent");
  },
  fail,
);

addEventListener("hashchange", () => location.reload());
