import * as api from "./api.js";
import * as crypto from "./crypto.js";
import { element, showStep, typed } from "./dom.js";
import { clearPassphrase, passphrase, setUpForm } from "./form.js";
import { Problem, showProblem } from "./problem.js";
import * as content from "./send_content.js";
import { clearResult, showResult } from "./send_result.js";

const form = typed("send", HTMLFormElement);

function chosenSeconds() {
  const choice = new FormData(form).get("expiry");
  if (choice !== "custom") return Number(choice);
  const count = typed("custom-count", HTMLInputElement).valueAsNumber;
  const seconds = count * Number(typed("custom-unit", HTMLSelectElement).value);
  if (!Number.isInteger(count) || count < 1 || seconds > Number(form.dataset.maxSeconds)) {
    element("custom-count").focus();
    throw new Problem("bad_expiry");
  }
  return seconds;
}

async function send() {
  const { secret, generated } = await content.current();
  const seconds = chosenSeconds();
  const sealed = await content.sealWithinLimit(secret, passphrase.value);
  showResult(await api.create(sealed, seconds), sealed, generated);
  content.clear();
  clearPassphrase();
}

crypto.start();
setUpForm(form, element("create"), send, showProblem);

element("text").addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});

element("again").addEventListener("click", () => {
  clearResult();
  showStep("compose");
  element("text").focus();
});
