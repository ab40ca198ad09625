// What uploads and downloads of chunks share: the meter, cancelling, and trying again.

import { refusal } from "./api.js";
import { element, root, show, typed } from "./dom.js";
import { formatDuration, formatSize } from "./format.js";
import { Problem } from "./problem.js";

export const CHUNK_BYTES = 960 * 1024;
/** How many chunks are under way at once. */
export const AT_ONCE = 3;

const LONGEST_PAUSE_MS = 5000;
const CHUNK_TIMEOUT_MS = 5 * 60_000;
const PACE_WINDOW_MS = 8000;
const PASSING_CODES = ["network", "busy", "rate_limited"];
const PASSING_STATUSES = ["408", "429", "502", "503", "504"];

const bar = typed("progress", HTMLProgressElement);

export class Transfer {
  #stopper = new AbortController();
  #done = 0;
  /** @type {[time: number, done: number][]} */
  #recent = [[performance.now(), 0]];

  /** @param {number} total bytes */
  constructor(total) {
    this.total = total;
    [bar.max, bar.value] = [Math.max(total, 1), 0];
    show(element("pace"), "starting");
    element("meter").hidden = false;
    element("cancel").onclick = () => this.#stopper.abort(new Problem("cancelled"));
  }

  /** Also stops the requests that are still under way. */
  end() {
    this.#stopper.abort(new Problem("cancelled"));
    element("meter").hidden = true;
  }

  /** @param {number} bytes */
  advance(bytes) {
    if (this.#stopper.signal.aborted) return;
    const now = performance.now();
    bar.value = this.#done += bytes;
    while (this.#recent.length > 1 && now - (this.#recent[0]?.[0] ?? now) > PACE_WINDOW_MS) this.#recent.shift();
    const [then, doneThen] = this.#recent[0] ?? [0, 0];
    this.#recent.push([now, this.#done]);
    const speed = Math.max(((this.#done - doneThen) * 1000) / Math.max(now - then, 1), 1);
    show(element("pace"), "moving", {
      done: formatSize(this.#done),
      total: formatSize(this.total),
      speed: formatSize(Math.round(speed)),
      left: formatDuration((this.total - this.#done) / speed),
    });
  }

  /**
   * Repeats a request that is safe to repeat, until it gets through or is cancelled.
   * @template T
   * @param {() => Promise<T>} attempt
   */
  async persist(attempt) {
    const { signal } = this.#stopper;
    for (let pause = 200; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      try {
        signal.throwIfAborted();
        return await attempt();
      } catch (error) {
        signal.throwIfAborted();
        if (!(error instanceof Problem)) throw error;
        if (!PASSING_CODES.includes(error.code) && !PASSING_STATUSES.includes(error.values.status ?? "")) throw error;
      }
      show(element("pace"), "stalled");
      await new Promise((resolve) => {
        const timeout = this.#within(pause);
        timeout.signal.addEventListener("abort", resolve);
      });
    }
  }

  /**
   * @param {number} milliseconds
   * @returns {AbortController} one that aborts then, or when the transfer does
   */
  #within(milliseconds) {
    const inner = new AbortController();
    const timer = setTimeout(() => inner.abort(), milliseconds);
    this.#stopper.signal.addEventListener("abort", () => inner.abort(), { signal: inner.signal });
    inner.signal.addEventListener("abort", () => clearTimeout(timer));
    return inner;
  }

  /**
   * @param {string} path
   * @param {Record<string, string>} headers
   * @param {import("./crypto.js").Bytes} [body] to put; without one it gets
   */
  chunk(path, headers, body) {
    return this.persist(async () => {
      const limit = this.#within(CHUNK_TIMEOUT_MS);
      const options = { method: body ? "PUT" : "GET", headers, body: body && new Blob([body]), signal: limit.signal };
      let response;
      let bytes;
      try {
        response = await fetch(new URL(path, root), options);
        bytes = new Uint8Array(await response.arrayBuffer());
      } catch {
        throw new Problem("network");
      } finally {
        limit.abort();
      }
      if (!response.ok) throw refusal(response, new TextDecoder().decode(bytes));
      return bytes;
    });
  }
}
