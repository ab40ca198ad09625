// The signed-in side of a transfer: name the waiting device, compare digits, then approve.

import { run } from "./account_crypto.js";
import { request } from "./api.js";
import { element, fill, input, showStep, typed } from "./dom.js";
import { onSubmit } from "./form.js";

/** @param {string} digits */
export const spaced = (digits) => `${digits.slice(0, 3)} ${digits.slice(3)}`;

/**
 * @param {"device" | "pair"} kind
 * @param {() => Promise<string | undefined>} findKey the notes key to offer, if any
 * @param {() => boolean} shareKey whether to send it, asked at approval
 */
export function setUpApproval(kind, findKey, shareKey) {
  const api = `api/v1/auth/${kind}`;
  let user_code = "";
  /** @type {{key: string, peerKey: string, publicKey: string} | undefined} */
  let offer;

  onSubmit("enter", async () => {
    user_code = input("code").value.trim().toUpperCase();
    /** @type {{ecdh_public_key?: string, displayer_ecdh_public_key?: string}} */
    const waiting = await request("GET", `${api}/challenge?${new URLSearchParams({ user_code })}`);
    const peerKey = waiting.ecdh_public_key ?? waiting.displayer_ecdh_public_key;
    const key = peerKey && (await findKey());
    offer = key && peerKey ? { key, peerKey, publicKey: await run("startTransfer", null) } : undefined;
    const digits = offer ? spaced(await run("compareCode", offer.peerKey)) : "";
    if (offer) await request("POST", `${api}/offer`, { user_code, ecdh_public_key: offer.publicKey });
    element("comparison").hidden = !offer;
    fill(element("steps"), { code: user_code, digits });
    showStep("confirm");
  });

  onSubmit("approve", async () => {
    let amk_transfer;
    if (offer && shareKey()) {
      const { wrapped_amk, nonce } = await run("wrap", {
        key: offer.key,
        holder: { kind: "transfer", peerKey: offer.peerKey },
      });
      amk_transfer = { ct: wrapped_amk, nonce, ecdh_public_key: offer.publicKey };
    }
    await request("POST", `${api}/approve`, { user_code, amk_transfer });
    showStep("done");
  });

  input("code").value = new URLSearchParams(location.search).get("code") ?? "";
  if (input("code").value) typed("enter", HTMLFormElement).requestSubmit();
}
