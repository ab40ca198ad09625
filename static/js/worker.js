// Hosts the WASM module, so that Argon2id never freezes the page.

import "./wasm_exec.js";

/**
 * @typedef {{importObject: WebAssembly.Imports, run(instance: WebAssembly.Instance): Promise<void>}} GoRuntime
 * @typedef {{Go: new () => GoRuntime, secrt: Record<string, (input: unknown) => unknown>}} GoGlobals
 */
const globals = /** @type {GoGlobals} */ (/** @type {unknown} */ (globalThis));

const reportFailure = () => postMessage("failed");

/** @param {string} moduleURL */
async function load(moduleURL) {
  const go = new globals.Go();
  const { instance } = await WebAssembly.instantiateStreaming(fetch(moduleURL), go.importObject);
  // The program only ever ends by crashing.
  go.run(instance).then(reportFailure, reportFailure);
}

/** @type {Promise<void> | undefined} */
let loading;

addEventListener("message", async ({ data, ports: [reply] }) => {
  try {
    loading ??= load(data.moduleURL);
    await loading;
    if (!reply) return;
    const result = globals.secrt[data.name]?.(data.input);
    if (result) reply.postMessage(result);
    else reportFailure();
  } catch {
    reportFailure();
  }
});
