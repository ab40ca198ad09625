// Files that come in chunks: straight to disk where the browser allows, and otherwise held whole first.

import { request } from "./api.js";
import * as crypto from "./crypto.js";
import { element, fill, input, show, showStep } from "./dom.js";
import { saveFile } from "./download.js";
import { perform } from "./form.js";
import { formatSize } from "./format.js";
import { warnBeforeLeaving } from "./leaving.js";
import { isProblem, Problem } from "./problem.js";
import { newRow, setParts } from "./rows.js";
import { AT_ONCE, Transfer } from "./transfer.js";

/** A smaller file is not worth a dialog. */
const HOLD_UP_TO = 32 * 1024 ** 2;
/** What a phone or a private window can be trusted to hold. */
const SURELY_FITS = 200 * 1024 ** 2;

/** @type {((options: {suggestedName: string}) => Promise<FileSystemFileHandle>) | undefined} */
const pickFile = Reflect.get(window, "showSaveFilePicker");

/** @param {number} bytes */
export function announce(bytes) {
  fill(element("files-ahead"), { size: formatSize(bytes) });
  element("files-ahead").hidden = false;
  element("may-not-fit").hidden = Boolean(pickFile) || bytes <= SURELY_FITS;
}

/**
 * Fetches ahead, and yields the content in order.
 * @param {crypto.Listed} file
 * @param {(index: number) => Promise<crypto.Bytes>} fetchChunk
 */
async function* contentOf(file, fetchChunk) {
  /** @type {Promise<crypto.Bytes>[]} */
  const ahead = [];
  for (let next = 0; next < file.chunks || ahead.length > 0; ) {
    while (ahead.length < AT_ONCE && next < file.chunks) {
      const index = next++;
      const opening = fetchChunk(index).then((sealed) => crypto.runOpen("openChunk", { file, sealed, index }));
      opening.catch(() => {}); // It fails in its turn.
      ahead.push(opening);
    }
    yield await /** @type {Promise<crypto.Bytes>} */ (ahead.shift());
  }
}

/**
 * The browser writes to a file of its own, and gives that the name only on closing.
 * @param {AsyncIterable<crypto.Bytes>} content
 * @param {FileSystemFileHandle} handle
 */
async function writeTo(content, handle) {
  const writable = await handle.createWritable();
  try {
    for await (const piece of content) await writable.write(piece);
    await writable.close();
  } catch (error) {
    await writable.abort().catch(() => {});
    // The dialog has left an empty file.
    if ((await handle.getFile()).size === 0) await Reflect.get(handle, "remove")?.call(handle);
    throw error;
  }
}

/**
 * Browsers spool a response's blob to disk when it grows large.
 * @param {AsyncGenerator<crypto.Bytes>} content
 */
async function hold(content) {
  /** @type {unknown} */
  let failure;
  const stream = new ReadableStream({
    async pull(controller) {
      // Ending the stream with an error would only have the browser replace it with its own.
      const next = await content.next().catch((error) => {
        failure = error;
      });
      if (next && !next.done) controller.enqueue(next.value);
      else controller.close();
    },
  });
  const blob = await new Response(stream).blob();
  if (failure) throw failure;
  return blob;
}

/** @param {unknown} error */
function explain(error) {
  if (isProblem(error, "not_found")) return new Problem("lease_gone");
  if (isProblem(error, "conflict")) return new Problem("damaged_chunk");
  if (error instanceof Problem) return error;
  return new Problem(error instanceof DOMException && error.name === "AbortError" ? "cancelled" : "not_saved");
}

/**
 * @param {crypto.Secret} manifest
 * @param {string} id
 * @param {string} lease
 * @param {() => void} onDone
 * @param {(error: unknown) => void} fail
 */
export async function present(manifest, id, lease, onDone, fail) {
  const [path, headers] = [`api/v1/downloads/${id}`, { "X-Lease": lease }];
  const files = await crypto.runOpen("readManifest", manifest);
  const missing = new Set(files);
  /** @type {Map<crypto.Listed, Blob>} */
  const held = new Map();
  /** Downloads take turns, as they share the meter. */
  let turn = Promise.resolve();

  /**
   * @param {crypto.Listed} file
   * @param {FileSystemFileHandle | undefined} handle
   */
  async function fetchFile(file, handle) {
    const first = files.slice(0, files.indexOf(file)).reduce((sum, earlier) => sum + earlier.chunks, 0);
    const transfer = new Transfer(file.size);
    const content = contentOf(file, async (index) => {
      const sealed = await transfer.chunk(`${path}/chunks/${first + index}`, headers);
      transfer.advance(Math.max(sealed.length - 16, 0));
      return sealed;
    });
    try {
      if (handle) await writeTo(content, handle);
      else held.set(file, await hold(content));
    } finally {
      transfer.end();
    }
  }

  /** @param {crypto.Listed} file */
  async function download(file) {
    if (!held.has(file)) {
      const asks = file.size > HOLD_UP_TO && !input("plain-download").checked;
      const handle = asks ? await pickFile?.({ suggestedName: file.safeName }) : undefined;
      turn = turn.catch(() => {}).then(() => fetchFile(file, handle));
      await turn;
    }
    const blob = held.get(file);
    if (blob) saveFile(file.safeName, blob);
    if (!missing.delete(file) || missing.size > 0) return;
    show(element("files-left"), "none");
    warnBeforeLeaving(false);
    onDone();
    await request("DELETE", path, undefined, headers).catch(() => {}); // Otherwise they go after an idle hour.
  }

  for (const file of files) {
    const start = async () => {
      await download(file).catch((error) => Promise.reject(explain(error)));
      setParts(row, { done: true, download: held.has(file) });
    };
    const row = newRow("file-row", {
      slots: { name: file.safeName, size: formatSize(file.size), spoken: ` ${file.safeName}` },
      parts: { download: (button) => perform(button, start, fail) },
    });
    element("files").append(row);
  }
  element("plain-download-choice").hidden = !pickFile || files.every((file) => file.size <= HOLD_UP_TO);
  warnBeforeLeaving(true);
  showStep("files");
}
