import * as crypto from "./crypto.js";
import { typed } from "./dom.js";

const QUIET_ZONE = 4;

const modules = typed("qr-modules", SVGPathElement);

/** @param {string} text */
export async function drawQR(text) {
  const { size, dark } = await crypto.run("qr", text);
  const squares = [...dark].map((on, i) => (on ? `M${i % size} ${Math.floor(i / size)}h1v1h-1z` : ""));
  modules.setAttribute("d", squares.join(""));
  const side = size + 2 * QUIET_ZONE;
  modules.ownerSVGElement?.setAttribute("viewBox", `${-QUIET_ZONE} ${-QUIET_ZONE} ${side} ${side}`);
}

export function clearQR() {
  modules.removeAttribute("d");
}
