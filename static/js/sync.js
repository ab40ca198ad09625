import { preload } from "./account_crypto.js";
import { claim, request } from "./api.js";
import { encode } from "./base64url.js";
import * as links from "./crypto.js";
import { showStep } from "./dom.js";
import { onSubmit } from "./form.js";
import { adoptKey, findKey } from "./notes.js";
import { Problem } from "./problem.js";

const KEY_BYTES = 32;

/** Kept, so that a failure after the claim can be tried again. */
let envelope = "";

preload();
links.start("open");

onSubmit("import", async () => {
  const link = await links.runOpen("parseLink", location.href);
  await findKey(); // Shows that the session, the module and the storage work, before the link is spent.
  // Another account's link is a 404 here, so it is neither spent nor believed.
  if (!envelope) await request("GET", `api/v1/secrets/${link.id}`);
  envelope ||= JSON.stringify((await claim(link)).envelope);
  const { content } = await links.runOpen("open", { key: link.key, passphrase: "", envelope });
  if (content.length !== KEY_BYTES) throw new Problem("other_notes_key");
  await adoptKey(encode(content));
  history.replaceState(null, "", location.pathname);
  showStep("received");
});
