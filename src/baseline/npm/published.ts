/** Makes a packed package readable: its files, the dependencies that its types need, and its settings. */
import fs from "node:fs";
import { builtinModules } from "node:module";
import satisfies from "semver/functions/satisfies.js";
import { type Settings, unusedGoldenDir } from "../../project/package/config.js";
import { installedPackage } from "../../project/package/installed.js";
import {
  dependenciesOf,
  objectField,
  type Package,
  packageNameOf,
  readPackage,
  typesPackageOf,
} from "../../project/package/manifest.js";
import { publishedRange } from "../../project/package/ranges.js";
import type { PackageContext } from "../../project/package/select.js";
import { canonicalRange } from "../../read/contract/ranges.js";
import { declarationFileOf, isDeclarationFile, isJavaScript, isTypeScriptSource } from "../../util/extensions.js";
import { isFile, isFolder, listFiles, resolvePath } from "../../util/files.js";
import { decodeText } from "../../util/text.js";
import type { Scratch } from "../scratch.js";
import { install, type NpmEnvironment } from "./npm.js";
import { type Dependency, inRegistry, type InstallLowest, labelInstalled, lowestReleases } from "./releases.js";
import { unpack } from "./tarball.js";

const SPECIFIER = /(?:\b(?:from|import|module)|\b(?:import|require)\s*\(|\btypes\s*=)\s*["']([^"'\s.][^"'\s]*)["']/g;

/** A rough search is enough, since a false match only installs one package more. */
function importedPackages(pkg: Package): Set<string> {
  const files = listFiles(pkg.dir);
  const declarations = files.filter(isDeclarationFile);
  const shipsSource = /(?<!\.d)\.[cm]?tsx?"/.test(JSON.stringify([pkg.manifest.exports, pkg.manifest.types]));
  const sources = shipsSource || declarations.length === 0 ? files.filter(isTypeScriptSource) : [];
  const names = new Set<string>();
  for (const file of [...declarations, ...sources]) {
    const code = decodeText(fs.readFileSync(file)).replace(/^\s*\*(?!\/).*$/gm, "");
    for (const [, specifier] of code.matchAll(SPECIFIER)) names.add(packageNameOf(specifier!));
    if (/\b(?:NodeJS\.|Buffer\b)/.test(code)) names.add("node");
  }
  for (const [, target] of JSON.stringify(objectField(pkg.manifest, "imports")).matchAll(/"([^"]+)"(?!:)/g))
    names.add(packageNameOf(target!));
  if ([...names].some((name) => name.startsWith("node:") || builtinModules.includes(name))) names.add("node");
  return names;
}

function dependenciesOfTypes(pkg: Package): Dependency[] {
  const imported = importedPackages(pkg);
  const typings = new Set(Array.from(imported, typesPackageOf));
  const declared = (field: string): [string, unknown][] => Object.entries(objectField(pkg.manifest, field));
  const needed = new Map([
    // Consumers bring the types of Node and of a peer themselves, and the package was built with these.
    ...declared("devDependencies").filter(([name]) => typings.has(name)),
    ...["peerDependencies", "optionalDependencies", "dependencies"]
      .flatMap(declared)
      .filter(([name]) => imported.has(name) || name.startsWith("@types/")),
  ]);
  return [...needed].flatMap(([name, range]): Dependency[] =>
    typeof range === "string" && inRegistry([name, range || "*"]) ? [[name, range || "*"]] : [],
  );
}

/** The package stands beside `node_modules`, because the compiler emits nothing for source inside it. */
export function unpackPackage(archive: string, dir: string): Package {
  const packed = unpack(archive, `${dir}/package`);
  const pkg = readPackage(`${dir}/package`);
  // Whatever publishConfig says, consumers get the manifest as it was packed.
  return { ...pkg, published: pkg.manifest, packed };
}

/** The versions that the other side has installed of the dependencies for which it has the same range. */
function sharedReleases(dependencies: Dependency[], { pkg, workspace }: PackageContext): Dependency[] {
  const written = dependenciesOf(pkg);
  return dependencies.flatMap(([name, range]): Dependency[] => {
    const otherRange = Object.hasOwn(written, name) && publishedRange(name, String(written[name]), workspace);
    if (!otherRange || canonicalRange(otherRange) !== canonicalRange(range)) return [];
    const version = installedPackage(pkg.dir, name)?.version;
    return version !== undefined && satisfies(version, range) ? [[name, version]] : [];
  });
}

/** Installs what the types need. The function that it returns moves some dependencies to their lowest releases. */
export async function installDependencies(
  scratch: Scratch,
  environment: NpmEnvironment,
  pkg: Package,
  other: PackageContext | undefined,
): Promise<InstallLowest> {
  const needed = dependenciesOfTypes(pkg);
  const pins = new Map(other && sharedReleases(needed, other));
  const installAll = (): Promise<void> => install(environment, [...new Map([...needed, ...pins])]);
  await installAll();
  // The other side may have a build that the registry lacks.
  const missing = [...pins.keys()].filter((name) => !isFolder(`${environment.dir}/node_modules/${name}`));
  for (const name of missing) pins.delete(name);
  if (missing.length > 0) await installAll();

  return async (dependencies) => {
    const lowest = await lowestReleases(environment, dependencies);
    for (const [name, version] of lowest) pins.set(name, version);
    if (lowest.some(([name, version]) => installedPackage(environment.dir, name)?.version !== version))
      await installAll();
    labelInstalled(scratch, environment.dir, pins.keys());
  };
}

/** The file that a configured entry has in the packed package. Without one, `exports` speaks for the subpath. */
function shippedEntry({ dir, manifest }: Package, subpath: string, file: string): string | undefined {
  const isDeclared = subpath === "." || Object.hasOwn(objectField(manifest, "exports"), subpath);
  const configured = isDeclarationFile(file) || isJavaScript(file) ? [declarationFileOf(file)] : [];
  const deep = [isJavaScript(subpath) ? declarationFileOf(subpath) : `${subpath}.d.ts`, `${subpath}/index.d.ts`];
  return [...configured, ...(isDeclared ? [] : deep)].find((candidate) =>
    candidate.includes("*")
      ? isFolder(resolvePath(dir, `${candidate.split("*")[0]}*`, ".."))
      : isFile(resolvePath(dir, candidate)),
  );
}

/** Settings that were written for the source, as they apply to what it was built into. */
export function publishedSettings(pkg: Package, settings: Settings): Settings {
  const entries = Object.entries(settings.entries).flatMap(([subpath, file]) => {
    const shipped = file === null ? null : shippedEntry(pkg, subpath, file);
    return shipped === undefined ? [] : [[subpath, shipped] as const];
  });
  return {
    ...settings,
    from: "types",
    isPublished: true,
    tsconfig: undefined,
    goldenDir: unusedGoldenDir(pkg.dir),
    entries: Object.fromEntries(entries),
  };
}
