/** Fetches packages through the user's own npm, with its configuration and without scripts. */
import fs from "node:fs";
import path from "node:path";
import { ApiGuardError } from "../errors.js";
import { isObject } from "../package/json.js";
import { isFile, packageDirOf } from "../util/files.js";
import { type Finished, gist, run } from "./process.js";

export interface NpmEnvironment {
  /** The user's project, whose `.npmrc` applies. */
  projectDir: string;
  /** The temporary folder that npm works in. */
  dir: string;
  signal: AbortSignal | undefined;
}

interface Refusal {
  code: string;
  summary: string;
}

const NO_PACKAGE = ["E404", "ENOVERSIONS"];
const NO_VERSION = "ETARGET";

// These also overrule what a surrounding `npm publish --dry-run` or the user's configuration sets.
const FLAGS = [
  "--ignore-scripts",
  "--json",
  "--loglevel=error",
  "--dry-run=false",
  "--global=false",
  "--workspaces=false",
  "--update-notifier=false",
];
const INSTALL_FLAGS = [
  "--audit=false",
  "--fund=false",
  "--bin-links=false",
  "--package-lock=false",
  "--package-lock-only=false",
  "--engine-strict=false",
  "--legacy-peer-deps",
  // npm builds a git dependency by running its scripts, and older versions do so whatever they are told.
  "--git=git-dependencies-are-not-installed",
];

/** On Windows `npm` is a batch file, which only a shell can start, so the script behind it is run. */
function npmCommand(): string[] {
  if (process.platform !== "win32") return ["npm"];
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), path.dirname(process.execPath)];
  const script = folders.map((dir) => path.join(dir, "node_modules/npm/bin/npm-cli.js")).find(isFile);
  return script === undefined ? ["npm"] : [process.execPath, script];
}

/** npm reads a project's `.npmrc` from the folder that it works in. */
function shareConfig({ projectDir, dir }: NpmEnvironment): void {
  const root = packageDirOf(projectDir) ?? projectDir;
  if (isFile(`${root}/.npmrc`) && !isFile(`${dir}/.npmrc`))
    fs.writeFileSync(`${dir}/.npmrc`, fs.readFileSync(`${root}/.npmrc`), { mode: 0o600 });
}

function refusalIn(stdout: string, stderr: string): Refusal {
  try {
    const { error } = JSON.parse(stdout) as { error: unknown };
    if (isObject(error)) return { code: String(error.code), summary: gist(String(error.summary)) };
  } catch {
    // npm failed before it could answer in JSON.
  }
  return { code: /^npm \S+ code (\w+)/m.exec(stderr)?.[1] ?? "", summary: gist(stderr) };
}

function runNpm(environment: NpmEnvironment, command: string, args: string[]): Promise<Finished> {
  shareConfig(environment);
  return run("npm", [...npmCommand(), command, `--prefix=${environment.dir}`, ...FLAGS, ...args], {
    cwd: environment.projectDir,
    signal: environment.signal,
    env: { ...process.env, npm_config_allow_git: "none" },
  });
}

async function npm(environment: NpmEnvironment, command: string, args: string[]): Promise<Refusal | undefined> {
  const { ok, stdout, stderr } = await runNpm(environment, command, args);
  return ok ? undefined : refusalIn(stdout.toString(), stderr);
}

function failure(action: string, { summary }: Refusal): ApiGuardError {
  const message = `npm could not ${action} (${summary}). Check the connection, and npm's registry and login.`;
  return new ApiGuardError("baseline", message);
}

/** Returns the archive's path, or undefined when the registry has no package of that name. */
export async function download(
  environment: NpmEnvironment,
  name: string,
  version: string,
  registry?: string,
): Promise<string | undefined> {
  const scope = name.startsWith("@") ? [`${name.split("/")[0]}:registry`] : [];
  const registries = registry === undefined ? [] : ["registry", ...scope].map((key) => `--${key}=${registry}`);
  const refusal = await npm(environment, "pack", [
    `--pack-destination=${environment.dir}`,
    ...registries,
    "--",
    `${name}@${version}`,
  ]);
  if (refusal === undefined) {
    const archive = fs.readdirSync(environment.dir).find((file) => file.endsWith(".tgz"));
    if (archive !== undefined) return `${environment.dir}/${archive}`;
  } else if (refusal.code === NO_VERSION) {
    const fix =
      version === name ? `Write npm:${name}@latest.` : `See those it has with: npm view ${name} versions dist-tags`;
    const message = `${name} has no version or tag "${version}". ${fix}`;
    throw new ApiGuardError("baseline", message);
  } else if (NO_PACKAGE.includes(refusal.code) && !/\.tgz\b/.test(refusal.summary)) return undefined;
  throw failure(`fetch ${name}@${version}`, refusal ?? { code: "", summary: "it wrote no archive" });
}

/** The releases of a package. One that the registry lacks has none. */
export async function versionsOf(environment: NpmEnvironment, name: string): Promise<string[]> {
  const { ok, stdout, stderr } = await runNpm(environment, "view", ["--", name, "versions"]);
  // npm prints a list of one as a string.
  if (ok) return [JSON.parse(stdout.toString().trim() || "[]") as unknown].flat(2).map(String);
  const refusal = refusalIn(stdout.toString(), stderr);
  if (NO_PACKAGE.includes(refusal.code)) return [];
  throw failure(`list the releases of ${name}`, refusal);
}

/** A dependency that the registry lacks, such as a sibling that is yet to be published, is left out. */
export async function install(
  environment: NpmEnvironment,
  dependencies: [name: string, range: string][],
): Promise<void> {
  const attempt = async (wanted: typeof dependencies): Promise<boolean> => {
    const manifest = { private: true, dependencies: Object.fromEntries(wanted) };
    fs.writeFileSync(`${environment.dir}/package.json`, JSON.stringify(manifest));
    const refusal = await npm(environment, "install", INSTALL_FLAGS);
    if (refusal === undefined) return true;
    if ([...NO_PACKAGE, NO_VERSION, "EBADPLATFORM"].includes(refusal.code)) return false;
    throw failure(`install ${wanted.map(([name]) => name).join(", ")}, which the types need`, refusal);
  };
  if (dependencies.length === 0 || (await attempt(dependencies)) || dependencies.length === 1) return;
  const available: typeof dependencies = [];
  for (const dependency of dependencies) if (await attempt([...available, dependency])) available.push(dependency);
}
