/** Asks npm which files it would pack. The package's scripts never run. */
import fs from "node:fs";
import path from "node:path";
import { ApiGuardError } from "../../errors.js";
import { objectField, type Package } from "../../project/package/manifest.js";
import { listFiles, relativePath } from "../../util/files.js";
import { gist, run } from "../process.js";
import type { Scratch } from "../scratch.js";
import { npmCommand } from "./npm.js";

const FLAGS = ["--dry-run", "--ignore-scripts", "--json", "--loglevel=error", "--update-notifier=false"];

/** The first major whose `pack` leaves `prepare` out when it is told to ignore scripts. */
const IGNORES_PREPARE = 11;

async function npm(args: string[], cwd: string): Promise<string> {
  // Inside `npm publish --workspace`, these would make npm pack other packages.
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^npm_config_workspace/i.test(key)));
  const { ok, stdout, stderr } = await run("npm", [...npmCommand(), ...args], { cwd, env, signal: undefined });
  if (ok) return stdout.toString();
  const cause = gist(stderr.replace(/^npm \S+ (?:code .*\n)?/gm, ""));
  throw new ApiGuardError("package", `npm could not list the files to pack (${cause}). Make "npm pack" work here.`, {
    file: cwd,
  });
}

/** A copy that npm lists alike: empty files but for those that say what to pack, and a package.json without scripts. */
function copyWithoutScripts(scratch: Scratch, { dir, manifest }: Package): string {
  const copy = scratch.folder();
  for (const file of listFiles(dir)) {
    const target = `${copy}/${relativePath(dir, file)}`;
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, /\/(?:\.npmignore|\.gitignore|package\.json)$/.test(file) ? fs.readFileSync(file) : "");
  }
  fs.writeFileSync(`${copy}/package.json`, JSON.stringify({ name: "a", version: "0.0.0", ...manifest, scripts: {} }));
  return copy;
}

/** Relative to the package. */
export async function packedFilesOf(scratch: Scratch, pkg: Package): Promise<Set<string>> {
  const { name, version } = pkg.manifest;
  const hasPrepare = Object.hasOwn(objectField(pkg.manifest, "scripts"), "prepare");
  const needsCopy =
    !name || !version || (hasPrepare && !(parseInt(await npm(["--version"], pkg.dir)) >= IGNORES_PREPARE));
  const output = await npm(["pack", ...FLAGS], needsCopy ? copyWithoutScripts(scratch, pkg) : pkg.dir);
  const [{ files }] = Object.values(JSON.parse(output) as object) as [{ files: { path: string }[] }];
  return new Set(files.map((file) => file.path));
}
