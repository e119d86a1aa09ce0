/** Whether a run of api-guard loads the compiler's client or starts the compiler. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { readJson, remove } from "./files.js";
import { runSteps } from "./process.js";

/** The flag that the client starts the compiler with. It gives the client away in a bundle too. */
const API_FLAG = /["'`]--api["'`]/;

const isClient = (url) =>
  url.startsWith("file:") &&
  (url.includes("/node_modules/typescript/dist/") || API_FLAG.test(fs.readFileSync(fileURLToPath(url), "utf8")));

export async function compilerUse(step) {
  // Coverage lists every script that was loaded, and the debug log every child process.
  const coverage = fs.mkdtempSync(path.join(os.tmpdir(), "api-guard-coverage-"));
  try {
    const { output } = await runSteps([step], { env: { NODE_V8_COVERAGE: coverage, NODE_DEBUG: "child_process" } });
    const scripts = fs.readdirSync(coverage).flatMap((file) => readJson(path.join(coverage, file)).result);
    return { loaded: scripts.some(({ url }) => isClient(url)), started: API_FLAG.test(output) };
  } finally {
    remove(coverage);
  }
}
