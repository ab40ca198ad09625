import { actForAnyAccount, request } from "./api.js";
import { element, goTo } from "./dom.js";
import { isProblem } from "./problem.js";

/** Tells this account's other tabs, so that they lock. */
export const signedOut = new BroadcastChannel("secrt-signed-out");

export async function signOut() {
  actForAnyAccount();
  await request("POST", "api/v1/auth/logout").catch((error) => {
    if (!isProblem(error, "unauthorized")) throw error;
  });
  signedOut.postMessage(null);
  goTo("login");
}

// A failure must not pass for success: the reloaded page shows that the session still stands.
element("sign-out").addEventListener("click", () => signOut().catch(() => location.reload()));
