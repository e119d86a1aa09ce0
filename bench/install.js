/** Installs the pinned packages into a temp folder, once. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { readJson, remove, writeFiles } from "./files.js";

const VERSIONS = readJson(new URL("versions.json", import.meta.url));
export const ROOT = path.join(fs.realpathSync(os.tmpdir()), "api-guard-bench");

export const INSTALL_FLAGS = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];

/** Its output goes to stderr, with the rest of the progress. */
export const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: ["ignore", 2, 2] });

/** The folder that `make` has filled, in this run or in an earlier one that finished it. */
export function madeOnce(name, make) {
  const dir = path.join(ROOT, name);
  if (fs.existsSync(`${dir}.ready`) && fs.existsSync(dir)) return dir;
  console.error(`Preparing ${dir}`);
  for (const leftover of [`${dir}.ready`, dir]) remove(leftover);
  fs.mkdirSync(ROOT, { recursive: true });
  make(dir);
  fs.writeFileSync(`${dir}.ready`, "");
  return dir;
}

/** The folder whose node_modules holds the dependencies, which by default are one group of versions.json. */
export function installed(group, dependencies = VERSIONS[group]) {
  const dir = path.join(ROOT, group);
  const stamp = path.join(dir, "installed.json");
  if (fs.existsSync(stamp) && isDeepStrictEqual(readJson(stamp), dependencies)) return dir;

  console.error(`Installing the ${group} into ${dir}`);
  remove(stamp);
  writeFiles(dir, { "package.json": { private: true, dependencies } });
  run(dir, "npm", "install", ...INSTALL_FLAGS);
  writeFiles(dir, { "installed.json": dependencies });
  return dir;
}

/** The folder of one release, as a consumer that has Node's types would install it. */
export function installedRelease(name, version) {
  const dir = installed(`releases/${name}@${version}`, { [name]: version, "@types/node": "20.19.43" });
  return path.join(dir, "node_modules", name);
}

/** Beside node_modules, so that dependencies resolve, and not in it, where the compiler emits nothing. */
export const workFolder = (name) => path.join(installed("packages"), "work", name);
