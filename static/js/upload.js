// Sending files in chunks. Only a few chunks are ever in memory.

import { create, request } from "./api.js";
import * as crypto from "./crypto.js";
import { accountID, root } from "./dom.js";
import { warnBeforeLeaving } from "./leaving.js";
import { isProblem, Problem } from "./problem.js";
import { AT_ONCE, CHUNK_BYTES, Transfer } from "./transfer.js";

/**
 * @param {(crypto.Entry & {file: File})[]} entries
 * @returns {Generator<{key: Uint8Array, piece: Blob, index: number, last: boolean, number: number}>}
 */
function* chunksOf(entries) {
  let number = 0;
  for (const { file, key } of entries) {
    for (let index = 0, last = false; !last; index++) {
      last = (index + 1) * CHUNK_BYTES >= file.size;
      yield { key, piece: file.slice(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES), index, last, number: number++ };
    }
  }
}

/**
 * Lets the server's own words name the limit, which it alone knows at that moment.
 * @param {unknown} error
 */
function explain(error) {
  if (isProblem(error, "not_found")) return new Problem("upload_gone");
  const isLimit = ["too_large", "quota_exceeded", "storage_full", "too_many_secrets"].some((code) =>
    isProblem(error, code),
  );
  return isLimit && error instanceof Problem && error.values.detail
    ? new Problem("upload_refused", error.values)
    : error;
}

/**
 * @param {File[]} files
 * @param {(manifest: crypto.Secret) => Promise<crypto.Sealed>} seal
 * @param {number} seconds
 * @param {object} options
 */
export async function upload(files, seal, seconds, options) {
  const entries = [];
  for (const file of files)
    entries.push({ name: file.name, size: file.size, key: await crypto.run("newFileKey", null), file });
  const sealed = await seal(
    await crypto.run(
      "manifest",
      entries.map(({ name, size, key }) => ({ name, size, key })),
    ),
  );
  const size = files.reduce((sum, file) => sum + file.size, 0);
  const wanted = { files: files.length, size, link: { ...options, ttl_seconds: seconds } };
  /** @type {Promise<{id: string, upload_token: string}>} */
  const starting = request("POST", accountID ? "api/v1/uploads" : "api/v1/public/uploads", wanted);
  const { id, upload_token } = await starting.catch((error) => Promise.reject(explain(error)));
  const [path, headers] = [`api/v1/uploads/${id}`, { "X-Upload-Token": upload_token }];

  const [transfer, queue] = [new Transfer(size), chunksOf(entries)];
  let chunks = 0;
  async function sendSome() {
    for (const { key, piece, index, last, number } of queue) {
      const bytes = await piece.arrayBuffer().catch(() => Promise.reject(new Problem("unreadable")));
      const content = new Uint8Array(bytes);
      await transfer.chunk(
        `${path}/chunks/${number}`,
        headers,
        await crypto.run("sealChunk", { key, content, index, last }),
      );
      chunks++;
      transfer.advance(piece.size);
    }
  }
  const giveUp = () => void fetch(new URL(path, root), { method: "DELETE", headers, keepalive: true }).catch(() => {});
  warnBeforeLeaving(true);
  addEventListener("pagehide", giveUp);
  try {
    await Promise.all(Array.from({ length: AT_ONCE }, sendSome));
    const fields = { ...options, kind: "files", upload: { id, upload_token, chunks } };
    return { sealed, created: await transfer.persist(() => create(sealed, seconds, fields)) };
  } catch (error) {
    giveUp();
    throw explain(error);
  } finally {
    transfer.end();
    warnBeforeLeaving(false);
    removeEventListener("pagehide", giveUp);
  }
}
