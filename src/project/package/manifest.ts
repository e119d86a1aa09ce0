/** A package, and the fields of its package.json. */
import path from "node:path";
import { ApiGuardError } from "../../errors.js";
import { isFile, isFolder, realPath } from "../../util/files.js";
import { isObject, type JsonObject, readJsonObject } from "./json.js";

export interface Package {
  dir: string;
  file: string;
  /** The folder's name, when package.json has none. */
  name: string;
  version: string | undefined;
  manifest: JsonObject;
  /** The manifest as it is published, with `publishConfig` applied. */
  published: JsonObject;
  /** The files of its archive, relative to it. Absent until it has been packed, or npm has been asked. */
  packed?: ReadonlySet<string>;
}

export const ENTRY_FIELDS: readonly string[] = ["exports", "types", "typings", "main"];
const PUBLISHED_FIELDS = [...ENTRY_FIELDS, "imports", "typesVersions", "bin", "engines", "type"];

export const DENO_ADVICE =
  "Deno packages are not supported. If you build one for npm, run api-guard in the built folder.";

export function hasDenoConfig(dir: string): boolean {
  return ["deno.json", "deno.jsonc", "jsr.json", "jsr.jsonc"].some((name) => isFile(`${dir}/${name}`));
}

export function stringField(object: JsonObject, key: string): string | undefined {
  const value = object[key];
  return typeof value === "string" && value !== "" ? value : undefined;
}

export function objectField(object: JsonObject, key: string): JsonObject {
  const value = object[key];
  return isObject(value) ? value : {};
}

/** Empty for a folder without a package.json. */
export function manifestIn(dir: string): JsonObject {
  return isFile(`${dir}/package.json`) ? readJsonObject(`${dir}/package.json`, "package") : {};
}

export function readPackage(folder: string): Package {
  const dir = realPath(folder);
  const file = `${dir}/package.json`;
  if (!isFile(file)) {
    if (hasDenoConfig(dir))
      throw new ApiGuardError("package", `There is no package.json here. ${DENO_ADVICE}`, { file: dir });
    const cause = isFolder(dir) ? "There is no package.json in this folder." : "This is not a folder.";
    throw new ApiGuardError("package", `${cause} Run api-guard in a package, or name a package's folder.`, {
      file: dir,
    });
  }
  const manifest = readJsonObject(file, "package");
  const overrides = Object.entries(objectField(manifest, "publishConfig")).filter(([key]) =>
    PUBLISHED_FIELDS.includes(key),
  );
  return {
    dir,
    file,
    name: stringField(manifest, "name") ?? path.basename(dir),
    version: stringField(manifest, "version"),
    manifest,
    published: { ...manifest, ...Object.fromEntries(overrides) },
  };
}

/** Returns undefined if the folder has no package.json, or a broken one. */
export function readablePackage(dir: string): Package | undefined {
  try {
    return isFile(`${dir}/package.json`) ? readPackage(dir) : undefined;
  } catch (error) {
    if (error instanceof ApiGuardError) return undefined;
    throw error;
  }
}

/** The dependencies that consumers have too. */
export function installedWith({ manifest }: Package): JsonObject {
  const fields = ["optionalDependencies", "peerDependencies", "dependencies"];
  return Object.fromEntries(fields.flatMap((field) => Object.entries(objectField(manifest, field))));
}

export function dependenciesOf(pkg: Package): JsonObject {
  return { ...installedWith(pkg), ...objectField(pkg.manifest, "devDependencies") };
}

export function isPrivate({ manifest }: Package): boolean {
  return manifest.private === true || manifest.private === "true";
}

export function isOptionalDependency({ manifest }: Package, name: string): boolean {
  const meta = objectField(objectField(manifest, "peerDependenciesMeta"), name);
  return meta.optional === true || Object.hasOwn(objectField(manifest, "optionalDependencies"), name);
}

/** `@scope/name/sub` gives `@scope/name`. */
export function packageNameOf(specifier: string): string {
  return specifier
    .split("/")
    .slice(0, specifier.startsWith("@") ? 2 : 1)
    .join("/");
}

/** `@scope/name` gives `@types/scope__name`. */
export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@(.+)\//, "$1__")}`;
}

/** The name of the package in `node_modules` that holds the file. */
export function installedPackageAt(file: string): string | undefined {
  return /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\//.exec(file)?.[1];
}

/** Stands for the package of a file or of goldens that have none. */
export function loosePackage(place: string, dir: string): Package {
  return { dir, file: place, name: path.basename(place), version: undefined, manifest: {}, published: {} };
}
