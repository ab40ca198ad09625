import { request } from "./api.js";
import { element, input, show, typed } from "./dom.js";
import { onSubmit } from "./form.js";
import { clearProblem, showProblem } from "./problem.js";
import { setParts } from "./rows.js";
import { showTrail } from "./trail.js";

/**
 * @param {string} id of a date field
 * @param {number} days to add
 * @returns {string} that midnight where the reader is, or nothing
 */
function midnight(id, days) {
  const date = new Date(`${input(id).value}T00:00`);
  return Number.isNaN(date.setDate(date.getDate() + days)) ? "" : date.toISOString();
}

function filter() {
  const query = new URLSearchParams({
    action: typed("action", HTMLSelectElement).value,
    account: typed("account", HTMLSelectElement).value,
    resource: input("resource").value.trim(),
    since: midnight("since", 0),
    until: midnight("until", 1),
  });
  clearProblem();
  showTrail(element("whole-trail"), { path: `api/v1/operator/audit?${query}&` }).catch(showProblem);
}

async function listAccounts() {
  /** @type {{users: {id: string, display_name?: string}[]}} */
  const { users } = await request("GET", "api/v1/operator/users");
  element("account").append(
    ...users.flatMap(({ id, display_name }) => (display_name ? [new Option(display_name, id)] : [])),
  );
}

onSubmit("verify", async () => {
  show(element("verdict"), null);
  /** @type {{ok: boolean, checked: number, unchecked: number, head?: string, problem?: string}} */
  const verdict = await request("POST", "api/v1/operator/audit/verify", { head: input("head").value.trim() });
  const { checked, unchecked, head = "", problem = "" } = verdict;
  setParts(element("verdict"), { unchecked: unchecked > 0, head: head !== "" });
  show(element("verdict"), verdict.ok ? "holds" : "broken", {
    checked: String(checked),
    unchecked: String(unchecked),
    head,
    problem,
  });
});

element("trail-filters").addEventListener("input", filter);
filter();
listAccounts().catch(showProblem);
