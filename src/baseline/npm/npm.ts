/** Fetches packages through the user's own npm, with its configuration and without scripts. */
import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import { ApiGuardError } from "../../errors.js";
import { isObject } from "../../project/package/json.js";
import { isFile, readTextIfPresent } from "../../util/files.js";
import { type Finished, gist, run } from "../process.js";
import { installSettings, type NpmSettings } from "./registries.js";
import { DEFAULT_SCOPE } from "./registry-settings.js";
import { YARN_REGISTRY } from "./yarn-settings.js";

export interface NpmEnvironment {
  /** The user's project, whose settings apply. */
  projectDir: string;
  /** The temporary folder that npm works in. */
  dir: string;
  signal: AbortSignal | undefined;
  /** Used in place of the settings with which the project installs packages. */
  settings?: NpmSettings;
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
  "--tag=latest",
];
// What the cache holds may be older than the last release.
const FRESH_FLAGS = ["--offline=false", "--prefer-offline=false", "--prefer-online"];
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
export function npmCommand(): string[] {
  if (process.platform !== "win32") return ["npm"];
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), path.dirname(process.execPath)];
  const script = folders.map((dir) => path.join(dir, "node_modules/npm/bin/npm-cli.js")).find(isFile);
  return script === undefined ? ["npm"] : [process.execPath, script];
}

function environmentVariables(): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = { ...process.env, npm_config_allow_git: "none" };
  // Yarn 1 hands its default to scripts, where it would overrule every .npmrc.
  if (YARN_REGISTRY.test(env.npm_config_registry ?? "")) delete env.npm_config_registry;
  return env;
}

/** `--prefix` also moves the place where npm looks for its global settings, so it is asked for that place first. */
async function globalConfigFlags({ projectDir, signal }: NpmEnvironment): Promise<string[]> {
  if (process.env.npm_config_globalconfig) return [];
  const args = ["config", "get", "globalconfig", "--global", "--workspaces=false", "--update-notifier=false"];
  const { ok, stdout } = await run("npm", [...npmCommand(), ...args], { cwd: projectDir, signal });
  const file = stdout.toString().trim();
  return ok && isFile(file) ? [`--globalconfig=${file}`] : [];
}

/** Drops the login from an address, since it may hold a password. */
function summaryOf(text: string): string {
  return gist(text).replace(/\/\/[^/\s]*@/g, "//");
}

function refusalIn(stdout: string, stderr: string): Refusal {
  try {
    const { error } = JSON.parse(stdout) as { error: unknown };
    if (isObject(error)) return { code: String(error.code), summary: summaryOf(String(error.summary)) };
  } catch {
    // npm failed before it could answer in JSON.
  }
  return { code: /^npm \S+ code (\w+)/m.exec(stderr)?.[1] ?? "", summary: summaryOf(stderr) };
}

async function runNpm(environment: NpmEnvironment, command: string, args: string[]): Promise<Finished> {
  const { dir, projectDir, signal } = environment;
  const { byScope, npmrc } = environment.settings ?? (await installSettings(projectDir));
  const flags = [
    ...FLAGS,
    ...(await globalConfigFlags(environment)),
    ...Object.entries(byScope).map(([scope, url]) => `--${scope === DEFAULT_SCOPE ? "" : `${scope}:`}registry=${url}`),
  ];
  // npm reads a project's .npmrc from the folder that it works in. Another npm may be reading it now.
  const text = npmrc.join("\n");
  if (readTextIfPresent(`${dir}/.npmrc`) !== text) fs.writeFileSync(`${dir}/.npmrc`, text, { mode: 0o600 });
  const attempt = (anyAge: string): Promise<Finished> =>
    run("npm", [...npmCommand(), command, `--prefix=${dir}`, ...flags, anyAge, ...args], {
      cwd: projectDir,
      signal,
      env: environmentVariables(),
    });
  const finished = await attempt("--before=null");
  // Some versions of npm refuse one of these two settings beside the other.
  const clashes = !finished.ok && /min-release-age.*--before|--before.*min-release-age/.test(finished.stderr);
  return clashes ? attempt("--min-release-age=0") : finished;
}

async function npm(environment: NpmEnvironment, command: string, args: string[]): Promise<Refusal | undefined> {
  const { ok, stdout, stderr } = await runNpm(environment, command, args);
  return ok ? undefined : refusalIn(stdout.toString(), stderr);
}

function failure(action: string, { summary }: Refusal): ApiGuardError {
  const message = `npm could not ${action} (${summary}). Check the connection, and npm's registry and login.`;
  return new ApiGuardError("baseline", message);
}

/** Left to itself, npm would prefer `latest`, and pass over a release that is deprecated or asks for another Node. */
async function newestIn(environment: NpmEnvironment, name: string, range: string): Promise<string | undefined> {
  // npm takes `*` for the default tag.
  const spec = `${name}@${semver.validRange(range) === "*" ? ">=0.0.0" : range}`;
  const { ok, stdout, stderr } = await runNpm(environment, "view", [...FRESH_FLAGS, "--", spec, "version"]);
  if (ok) return semver.maxSatisfying(listIn(stdout), range) ?? undefined;
  const refusal = refusalIn(stdout.toString(), stderr);
  if (NO_PACKAGE.includes(refusal.code)) return undefined;
  throw failure(`fetch ${name}@${range}`, refusal);
}

/** npm prints a list of one as a string. */
function listIn(stdout: Buffer): string[] {
  return [JSON.parse(stdout.toString().trim() || "[]") as unknown].flat(2).map(String);
}

/** Returns the archive's path, or undefined when the registry has no package of that name. */
export async function download(
  environment: NpmEnvironment,
  name: string,
  version: string,
): Promise<string | undefined> {
  const isRange = semver.valid(version) === null && semver.validRange(version) !== null;
  // Where nothing is in the range, `pack` tells whether it is the package or the version that is missing.
  const exact = (isRange ? await newestIn(environment, name, version) : undefined) ?? version;
  const destination = `--pack-destination=${environment.dir}`;
  const refusal = await npm(environment, "pack", [destination, ...FRESH_FLAGS, "--", `${name}@${exact}`]);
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
  if (ok) return listIn(stdout);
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
