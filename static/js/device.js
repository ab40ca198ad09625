import { setUpApproval } from "./approve.js";
import { input } from "./dom.js";
import { keyIfPossible } from "./notes.js";

setUpApproval("device", keyIfPossible, () => input("share-notes").checked);
