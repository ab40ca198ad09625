import { run } from "./account_crypto.js";
import { request } from "./api.js";
import { setUpApproval, spaced } from "./approve.js";
import { element, fill, publicURL, showStep } from "./dom.js";
import { adoptKey, keyIfPossible } from "./notes.js";
import { Problem, showProblem } from "./problem.js";
import { drawQR } from "./qr.js";

const POLL_EVERY_MS = 1000;

/** @typedef {{status: string, ecdh_public_key?: string, amk_transfer?: {ct: string, nonce: string, ecdh_public_key: string}}} Polled */

async function receive() {
  /** @type {{user_code: string, displayer_poll_token: string}} */
  const started = await request("POST", "api/v1/auth/pair/start", {
    ecdh_public_key: await run("startTransfer", null),
  });
  fill(element("steps"), { code: started.user_code });
  await drawQR(`${publicURL}/pair?code=${started.user_code}`);
  showStep("waiting");

  for (let compared; ; ) {
    await new Promise((resolve) => setTimeout(resolve, POLL_EVERY_MS));
    /** @type {Polled} */
    const polled = await request("POST", "api/v1/auth/pair/poll", { poll_token: started.displayer_poll_token });
    const transfer = polled.amk_transfer;
    const peerKey = transfer?.ecdh_public_key ?? polled.ecdh_public_key;
    if (peerKey && peerKey !== compared) {
      compared = peerKey;
      fill(element("steps"), { digits: spaced(await run("compareCode", peerKey)) });
      showStep("compare");
    }
    if (transfer && peerKey) {
      await adoptKey(
        await run("unwrap", { wrapped_amk: transfer.ct, nonce: transfer.nonce, holder: { kind: "transfer", peerKey } }),
      );
      return showStep("received");
    }
    if (polled.status !== "pending") return showStep("expired");
  }
}

async function begin() {
  const key = await keyIfPossible();
  if (!key && !new URLSearchParams(location.search).has("code")) return receive();
  const keyToGive = () => (key ? Promise.resolve(key) : Promise.reject(new Problem("nothing_to_give")));
  setUpApproval("pair", keyToGive, () => true);
}

begin().catch((error) => {
  document.querySelector("#steps > :not([hidden])")?.append(element("problem"));
  showProblem(error);
});
