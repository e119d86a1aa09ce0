import path from "node:path";
import { ApiGuardError, update } from "../../src/index.js";
import { readTree } from "./project.js";

/** Runs `update`, and gives the file that each subpath was read from. */
export async function sources(cwd: string, options: object = {}) {
  const { entries } = await update({ cwd, ...options });
  const current = entries.filter(({ status }) => status !== "removed");
  return Object.fromEntries(current.map((entry) => [[entry.subpath, ...entry.conditions].join(" "), entry.source]));
}

/** Runs `update`, and gives the text of all goldens. */
export async function goldenText(cwd: string, options: object = {}) {
  await update({ cwd, ...options });
  return Object.values(readTree(path.join(cwd, "golden"))).join("");
}

/** The error with which `update` refuses a package, as `code file:line message`. */
export async function refusal(cwd: string, options: object = {}) {
  try {
    await update({ cwd, ...options });
  } catch (error) {
    if (!(error instanceof ApiGuardError)) throw error;
    const file = error.file === undefined ? "-" : path.relative(cwd, error.file).replaceAll(path.sep, "/") || ".";
    return `${error.code} ${file}${error.line === undefined ? "" : `:${error.line}`} ${error.message}`;
  }
  throw new Error("The package was not refused.");
}
