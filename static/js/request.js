import * as api from "./api.js";
import * as crypto from "./crypto.js";
import { accountID, element, input, notesEnabled, show, typed } from "./dom.js";
import { chosenSeconds } from "./expiry.js";
import { showLink } from "./finished_link.js";
import { onSubmit } from "./form.js";
import { warnBeforeLeaving } from "./leaving.js";
import { forgetBadTicket, notifyTicket } from "./notify.js";

/**
 * @param {string} id
 * @param {string} fragment
 * @param {string} prompt
 * @returns {Promise<boolean>} whether the account's list of links can open the answer
 */
async function keepInAccount(id, fragment, prompt) {
  if (!accountID || !notesEnabled) return false;
  try {
    await (await import("./notes.js")).keepInbox(id, fragment, prompt);
    return true;
  } catch {
    return false;
  }
}

crypto.start("links");

onSubmit("ask", async () => {
  const [prompt, seconds] = [input("prompt").value.trim(), chosenSeconds(typed("ask", HTMLFormElement))];
  const notify_ticket = await notifyTicket();
  const sealed = await crypto.run("newRequest", prompt);
  const fields = { kind: "request", asker_hash: sealed.askerHash, notify_ticket };
  const created = await api.create(sealed, seconds, fields).catch(forgetBadTicket);
  const kept = await keepInAccount(created.id, sealed.inboxFragment, prompt);
  show(element("kept"), kept ? "yes" : "no");
  warnBeforeLeaving(!kept);
  showLink(created, ["r", sealed.fragment], ["inbox", sealed.inboxFragment]);
});

for (const id of ["private-link", "copy-private"])
  element(id).addEventListener("click", () => warnBeforeLeaving(false));
