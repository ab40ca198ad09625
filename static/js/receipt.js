import { showStep } from "./dom.js";
import { watchLink } from "./watch_link.js";

// A receipt's key is the token itself, so this page needs no cryptography.
const [, id, token] = /\/(\w+)\/?(?:\?[^#]*)?#([\w-]{43})/.exec(location.href.replace("%23", "#")) ?? [];
if (id && token) watchLink(id, token);
else showStep("not_found");
