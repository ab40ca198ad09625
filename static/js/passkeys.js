import { run } from "./account_crypto.js";
import { request } from "./api.js";
import { decode, encode } from "./base64url.js";
import { element, show } from "./dom.js";
import { onClick } from "./form.js";
import { afterSignIn } from "./notes.js";
import { isProblem, Problem } from "./problem.js";

/**
 * @typedef {{challenge_id: string, challenge: string}} Challenge
 * @typedef {{user_id?: string, prf_cred_salt?: string, prf_wrapper?: import("./account_crypto.js").Wrapped & {cred_salt: string}}} Finished
 */

const API = "api/v1/auth/passkeys";
const [ES256, EDDSA, RS256] = [-7, -8, -257];

function obstacle() {
  const fixed = document.documentElement.dataset.url;
  if (!isSecureContext) return "insecure";
  if (/^[\d.]+$|^\[/.test(location.hostname)) return "address";
  if (fixed && new URL(fixed).origin !== location.origin) return "elsewhere";
  return window.PublicKeyCredential ? null : "unsupported";
}

export const passkeysWork = () => obstacle() === null;

/**
 * Gives a button its task, or leaves it off and says why.
 * @param {string} id
 * @param {() => Promise<void>} task
 */
export function onPasskeyClick(id, task) {
  if (!show(element("no-passkeys"), obstacle())) onClick(id, task);
}

/** @returns {Promise<AuthenticationExtensionsClientInputs>} */
async function extensions() {
  return { prf: { eval: { first: decode(await run("prfInput", null)) } } };
}

/** @param {Promise<Credential | null>} asked */
async function answered(asked) {
  const credential = await asked.catch((error) => {
    throw new Problem(error?.name === "InvalidStateError" ? "passkey_exists" : "passkey_cancelled");
  });
  if (!(credential instanceof PublicKeyCredential)) throw new Problem("passkey_cancelled");
  const { enabled, results } = credential.getClientExtensionResults().prf ?? {};
  const prfOutput = results && encode(/** @type {ArrayBuffer} */ (results.first));
  return { credential, prfOutput, prfSupported: Boolean(enabled || results) };
}

/**
 * @param {string} challenge
 * @param {string[]} allowed credential ids; none for any
 */
async function assertion(challenge, allowed) {
  const publicKey = {
    challenge: decode(challenge),
    allowCredentials: descriptors(allowed),
    userVerification: /** @type {const} */ ("required"),
    extensions: await extensions(),
  };
  return answered(navigator.credentials.get({ publicKey }));
}

/** @param {string[]} ids */
const descriptors = (ids) => ids.map((id) => ({ type: /** @type {const} */ ("public-key"), id: decode(id) }));

/**
 * @param {string} path
 * @param {Challenge} challenge
 * @param {PublicKeyCredential} credential
 * @param {object} fields
 * @returns {Promise<Finished>}
 */
async function finish(path, { challenge_id }, credential, fields) {
  const common = {
    challenge_id,
    credential_id: credential.id,
    client_data_json: encode(credential.response.clientDataJSON),
  };
  try {
    return await request("POST", `${API}/${path}/finish`, { ...common, ...fields });
  } catch (error) {
    throw isProblem(error, "unauthorized") ? new Problem("passkey_refused") : error;
  }
}

/**
 * @param {string} accountID
 * @param {string} credentialID
 * @param {string | undefined} prfOutput
 * @param {Finished} finished
 */
async function unlockNotes(accountID, credentialID, prfOutput, finished) {
  const salt = finished.prf_wrapper?.cred_salt ?? finished.prf_cred_salt;
  if (prfOutput && salt)
    await afterSignIn({ kind: "passkey", accountID, credentialID, prfOutput, salt }, finished.prf_wrapper);
}

/**
 * @param {"register" | "add"} path
 * @param {object | undefined} start the body that starts the ceremony
 * @param {{name: string, accountID?: string, existing?: string[]}} owner
 */
export async function createPasskey(path, start, { name, accountID, existing = [] }) {
  /** @type {Challenge} */
  const challenge = await request("POST", `${API}/${path}/start`, start);
  const { credential, prfOutput, prfSupported } = await answered(
    navigator.credentials.create({
      publicKey: {
        challenge: decode(challenge.challenge),
        rp: { name: "secrt" },
        user: { id: crypto.getRandomValues(new Uint8Array(16)), name, displayName: name },
        pubKeyCredParams: [ES256, EDDSA, RS256].map((alg) => ({ type: "public-key", alg })),
        authenticatorSelection: { residentKey: "required", userVerification: "required" },
        excludeCredentials: descriptors(existing),
        extensions: await extensions(),
      },
    }),
  );
  const finished = await finish(path, challenge, credential, {
    authenticator_data: encode(
      /** @type {AuthenticatorAttestationResponse} */ (credential.response).getAuthenticatorData(),
    ),
    prf: { supported: prfSupported, at_create: Boolean(prfOutput) },
  });
  // Security keys derive only when used, which takes one more touch. Declined, it happens at the next sign-in.
  const second =
    prfSupported && !prfOutput
      ? await assertion(challenge.challenge, [credential.id]).catch(() => undefined)
      : undefined;
  await unlockNotes(accountID ?? finished.user_id ?? "", credential.id, prfOutput ?? second?.prfOutput, finished);
}

export async function signInWithPasskey() {
  /** @type {Challenge} */
  const challenge = await request("POST", `${API}/login/start`, {});
  const { credential, prfOutput, prfSupported } = await assertion(challenge.challenge, []);
  const response = /** @type {AuthenticatorAssertionResponse} */ (credential.response);
  const finished = await finish("login", challenge, credential, {
    authenticator_data: encode(response.authenticatorData),
    signature: encode(response.signature),
    prf: { supported: prfSupported, at_create: false },
  });
  await unlockNotes(finished.user_id ?? "", credential.id, prfOutput, finished);
}

/**
 * Has a passkey derive its secret. The server takes no part, so the challenge is our own.
 * @param {string[]} allowed credential ids
 */
export async function deriveWithPasskey(allowed) {
  const { credential, prfOutput } = await assertion(encode(crypto.getRandomValues(new Uint8Array(32)).buffer), allowed);
  if (!prfOutput) throw new Problem("no_prf");
  return { credential_id: credential.id, prfOutput };
}
