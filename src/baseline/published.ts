/** Makes a packed package readable: its files, the dependencies that its types need, and its settings. */
import fs from "node:fs";
import { builtinModules } from "node:module";
import { type Settings, unusedGoldenDir } from "../package/config.js";
import { objectField, type Package, packageNameOf, readPackage, typesPackageOf } from "../package/manifest.js";
import { declarationFileOf, isDeclarationFile, isJavaScript, isTypeScriptSource } from "../util/extensions.js";
import { isFile, isFolder, listFiles, resolvePath } from "../util/files.js";
import { decodeText } from "../util/text.js";
import { install, type NpmEnvironment } from "./npm.js";
import { isRegistryName, isRegistryVersion, splitNpmSpec } from "./spec.js";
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

function isFromRegistry(name: string, range: string): boolean {
  const isAlias = range.startsWith("npm:") && splitNpmSpec(range.slice("npm:".length))?.name !== undefined;
  return isRegistryName(name) && (isAlias || isRegistryVersion(range));
}

function dependenciesOfTypes(pkg: Package): [name: string, range: string][] {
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
  return [...needed].flatMap(([name, range]): [string, string][] =>
    typeof range === "string" && isFromRegistry(name, range || "*") ? [[name, range || "*"]] : [],
  );
}

/** The package stands beside `node_modules`, because the compiler emits nothing for source inside it. */
export function unpackPackage(archive: string, dir: string): Package {
  unpack(archive, `${dir}/package`);
  const pkg = readPackage(`${dir}/package`);
  // Whatever publishConfig says, consumers get the manifest as it was packed.
  return { ...pkg, published: pkg.manifest };
}

export function installDependencies(environment: NpmEnvironment, pkg: Package): Promise<void> {
  return install(environment, dependenciesOfTypes(pkg));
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
