import { request } from "./api.js";
import { input, publicURL } from "./dom.js";
import { onSubmit } from "./form.js";
import { showOnce } from "./manage.js";

onSubmit("invite", async () => {
  const wanted = { contact: input("contact").value, operator: input("as-operator").checked };
  /** @type {{enrollment_claim_token: string}} */
  const invitation = await request("POST", "api/v1/operator/invitations", wanted);
  await showOnce("invitation", `${publicURL}/join#${invitation.enrollment_claim_token}`);
  location.reload();
});
