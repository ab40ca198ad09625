// A page that follows one link by its manage token.

import { request } from "./api.js";
import { element, show, showStep } from "./dom.js";
import { onChange, showFacts } from "./link_status.js";
import { confirmThen } from "./manage.js";
import { clearProblem, isProblem, showProblem } from "./problem.js";

const CHECK_EVERY_MS = 4000;

/**
 * @param {string} id
 * @param {string} token
 * @param {(link: import("./link_status.js").Receipt) => void} [onNews]
 */
export function watchLink(id, token, onNews) {
  /** @type {(method: string, more?: string, body?: object) => Promise<import("./link_status.js").Receipt>} */
  const ask = (method, more = "", body = undefined) =>
    request(method, `api/v1/receipts/${id}${more}`, body, { "X-Manage-Token": token });
  let [seen, ended] = ["", false];

  async function refresh() {
    const link = await ask("GET");
    const news = JSON.stringify({ ...link, clockOffset: 0 });
    if (news === seen) return;
    if (seen === "") clearProblem();
    [seen, ended] = [news, Boolean(link.ended_at)];
    show(element("headline"), link.state === "waiting" && link.views > 0 ? "viewed" : link.state);
    element("burn").hidden = ended;
    showFacts(link);
    onNews?.(link);
  }

  async function check() {
    await refresh().catch((error) => {
      ended = isProblem(error, "not_found");
      if (ended) showStep("not_found");
      else if (seen === "") showProblem(error);
    });
  }

  onChange(async (change) => void (await ask("PATCH", "", change).finally(refresh)));
  element("burn").addEventListener("click", () =>
    confirmThen(element("burn"), "burn", async () => void (await ask("POST", "/burn").finally(refresh))),
  );
  check();
  setInterval(() => ended || document.hidden || check(), CHECK_EVERY_MS);
}

addEventListener("hashchange", () => location.reload());
