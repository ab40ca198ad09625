import { show } from "./dom.js";
import { formatDate, formatDuration } from "./format.js";

let timer = 0;

/**
 * Counts down in the cases "running" and "over" of parent, in place of any earlier countdown.
 * @param {HTMLElement} parent
 * @param {string} expiresAt by the server's clock
 * @param {number} clockOffset milliseconds by which the server's clock is ahead of this device's
 */
export function countDown(parent, expiresAt, clockOffset) {
  clearTimeout(timer);
  const expiry = new Date(expiresAt);
  const tick = () => {
    const seconds = (expiry.getTime() - Date.now() - clockOffset) / 1000;
    show(parent, seconds > 0 ? "running" : "over", { left: formatDuration(seconds), when: formatDate(expiry) });
    if (seconds > 0) timer = setTimeout(tick, 1000);
  };
  tick();
}
