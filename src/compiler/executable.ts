/**
 * Finds the compiler's binary. api-guard depends on the native packages themselves and has the client built in, so that
 * a project's override of `typescript` cannot replace it, and its `tsc` stays its own.
 */
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { version } from "typescript";
import { ApiGuardError } from "../errors.js";

const NATIVE_PACKAGE = `@typescript/typescript-${process.platform}-${process.arch}`;

function refuse(message: string, cause?: unknown): never {
  throw new ApiGuardError("compiler", `The compiler did not start: ${NATIVE_PACKAGE} ${message}`, { cause });
}

function nativeManifest(): string {
  try {
    return createRequire(import.meta.url).resolve(`${NATIVE_PACKAGE}/package.json`);
  } catch (error) {
    return refuse("is not installed. Reinstall with optional dependencies.", error);
  }
}

/** Where the package is missing, the search goes on into shared folders such as /tmp, in which anyone can put one. */
function isFromStranger(file: string): boolean {
  const owners = [0, process.geteuid?.(), fs.statSync(fileURLToPath(import.meta.url)).uid];
  return !owners.includes(fs.statSync(file).uid);
}

export function compilerExecutable(): string {
  const manifest = nativeManifest();
  const found = (JSON.parse(fs.readFileSync(manifest, "utf8")) as { version: string }).version;
  if (found !== version)
    refuse(`is at ${found}, not ${version}. Remove any override of it, and reinstall with optional dependencies.`);
  const file = path.join(manifest, "../lib", process.platform === "win32" ? "tsc.exe" : "tsc");
  if (!fs.existsSync(file)) refuse("lacks its program. Reinstall it.");
  if (isFromStranger(file)) refuse(`belongs to another user (${file}). Reinstall with optional dependencies.`);
  // Windows starts a program with a long path only in this form.
  return file.length >= 248 ? path.toNamespacedPath(file) : file;
}
