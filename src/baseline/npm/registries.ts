/** Decides which registry is asked for a package, and under which name. */
import semver from "semver";
import { isObject } from "../../project/package/json.js";
import { manifestIn, objectField, type Package, stringField } from "../../project/package/manifest.js";
import { isFile } from "../../util/files.js";
import { pnpmSettings } from "./pnpm-settings.js";
import {
  checkedRegistry,
  DEFAULT_SCOPE,
  linesOf,
  loginKey,
  type RegistrySettings,
  type RegistriesByScope,
  scopeOf,
} from "./registry-settings.js";
import { yarn1Settings, yarnSettings } from "./yarn-settings.js";

/** What npm is told, over its own settings. */
export interface NpmSettings {
  byScope: RegistriesByScope;
  /** The lines of the project's `.npmrc`. A later one wins. */
  npmrc: string[];
}

/** One place to look for a package. */
export interface Lookup extends NpmSettings {
  /** Why "not found" does not show that the package is new. */
  doubt?: string | undefined;
}

interface PackageManager {
  name: string | undefined;
  version: string | undefined;
}

const MARKS = {
  pnpm: ["pnpm-workspace.yaml", "pnpm-lock.yaml"],
  yarn: [".yarnrc.yml", ".yarnrc", "yarn.lock"],
  npm: ["package-lock.json", "npm-shrinkwrap.json"],
};

const REGISTRY_LINE = /^\s*(?:@[^:]+:)?registry\s*=/;

/** Other tools name registries too. Their settings are not followed, so they only keep a package from passing as new. */
function unreadRegistry(root: string): string | undefined {
  const names = (file: string): boolean =>
    linesOf(`${root}/${file}`).some((line) => /^[^#]*(?:\bregistry"?\s*[=:]|\binstall\.scopes\b)/.test(line));
  const file = ["bunfig.toml", "lerna.json"].find(names);
  return file && `The registry in ${file} is not asked. Name it in "publishConfig" of package.json.`;
}

function packageManagerOf(root: string): PackageManager {
  const manifest = manifestIn(root);
  const [name, version] = stringField(manifest, "packageManager")?.split("@") ?? [];
  if (name) return { name, version: semver.coerce(version)?.version };
  const engine = [objectField(manifest, "devEngines").packageManager].flat().find(isObject);
  const marked = Object.entries(MARKS).find(([, files]) => files.some((file) => isFile(`${root}/${file}`)));
  return { name: (engine && stringField(engine, "name")) ?? marked?.[0], version: undefined };
}

function isBefore({ version }: PackageManager, release: string): boolean {
  return version !== undefined && semver.lt(version, release);
}

async function settingsOf(root: string, dir: string, scope: string | undefined): Promise<RegistrySettings> {
  const manager = packageManagerOf(root);
  if (manager.name === "pnpm") return pnpmSettings(root, scope);
  if (manager.name !== "yarn") return { byScope: {}, publishesTo: [undefined], npmrc: [] };
  const isYarn1 = manager.version
    ? isBefore(manager, "2.0.0")
    : !isFile(`${root}/.yarnrc.yml`) && !linesOf(`${root}/yarn.lock`).includes("__metadata:");
  return isYarn1 ? yarn1Settings(dir) : yarnSettings(dir, scope);
}

/** pnpm can have a login for each scope, as in `//host/:@scope:_authToken`. npm has one for each registry. */
function npmrcOf(settings: RegistrySettings, dirs: string[], scope: string | undefined): string[] {
  const lines = [...settings.npmrc, ...dirs.flatMap((dir) => linesOf(`${dir}/.npmrc`))];
  const own = lines.filter((line) => scope !== undefined && line.startsWith("//") && line.includes(`:${scope}:`));
  return [...lines, ...own.map((line) => line.replace(`:${scope}:`, ":"))];
}

/** The settings with which the project installs packages. */
export async function installSettings(root: string, name = ""): Promise<NpmSettings> {
  const settings = await settingsOf(root, root, scopeOf(name));
  return { byScope: settings.byScope, npmrc: npmrcOf(settings, [root], scopeOf(name)) };
}

/** Only pnpm renames a package, so a project that shows no package manager is taken to use it. */
export function publishedName(root: string, pkg: Package): string {
  const manager = packageManagerOf(root);
  const renames = (manager.name ?? "pnpm") === "pnpm" && !isBefore(manager, "11.18.0");
  return (renames ? stringField(objectField(pkg.manifest, "publishConfig"), "name") : undefined) ?? pkg.name;
}

/** The key of `publishConfig` that names the package's registry. */
export function registryKeyOf({ manifest }: Package, name: string): string | undefined {
  return [`${scopeOf(name)}:registry`, "registry"].find((key) => objectField(manifest, "publishConfig")[key]);
}

/** Where the package would be published. There are several places where that depends on the command that is used. */
export async function publishLookups(root: string, pkg: Package, name: string): Promise<Lookup[]> {
  const scope = scopeOf(name);
  const manager = packageManagerOf(root);
  const settings = await settingsOf(root, pkg.dir, scope);
  const npmrc = npmrcOf(settings, [root, pkg.dir], scope);
  const at = (registry: string | undefined): Lookup =>
    registry === undefined
      ? { npmrc, byScope: settings.byScope }
      : {
          npmrc,
          byScope: { [DEFAULT_SCOPE]: registry, ...(scope && { [scope]: registry }) },
          doubt: npmrc.some((line) => line.startsWith(loginKey(registry))) ? undefined : settings.doubtWithoutLogin,
        };

  let lookups = settings.publishesTo.map(at);
  const key = registryKeyOf(pkg, name);
  if (key !== undefined) {
    const stated = checkedRegistry(objectField(pkg.manifest, "publishConfig")[key], `publishConfig.${key}`, pkg.file);
    // For npm, and the versions of pnpm that publish through it, a scope's registry comes before this one.
    const usesNpm = manager.name === "pnpm" ? isBefore(manager, "11.0.0") : manager.name !== "yarn";
    const yields = usesNpm && key === "registry" && scope !== undefined;
    lookups = [...(yields ? [{ npmrc, byScope: { [DEFAULT_SCOPE]: stated } }] : []), at(stated)];
    // `npm publish --registry` overrules the manifest, and reaches a hook as this variable.
    if (process.env.npm_command === "publish" && process.env.npm_config_registry) lookups.push(at(undefined));
  } else {
    // A project that installs with Yarn may still publish with npm.
    if (manager.name === "yarn" && npmrc.some((line) => REGISTRY_LINE.test(line))) lookups.push({ npmrc, byScope: {} });
    lookups = lookups.map((one) => ({ ...one, doubt: one.doubt ?? unreadRegistry(root) }));
  }
  if (pkg.dir === root || !isFile(`${pkg.dir}/.npmrc`)) return lookups;
  // npm in its own workspaces, and pnpm from version 11, pass over a member's .npmrc. Other ways to publish read it.
  const atRoot = lookups.map((one) => ({ ...one, npmrc: npmrcOf(settings, [root], scope) }));
  const passesOver =
    manager.name === "pnpm"
      ? manager.version !== undefined && !isBefore(manager, "11.0.0")
      : manager.name !== "yarn" && manifestIn(root).workspaces !== undefined;
  return passesOver ? [...atRoot, ...lookups] : [...lookups, ...atRoot];
}
