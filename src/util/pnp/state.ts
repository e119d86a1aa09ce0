/** Reads Yarn's table of packages. `.pnp.cjs` is the project's code, so it is never run. */
import { npath, VirtualFS } from "@yarnpkg/fslib";
import { ApiGuardError, messageOf } from "../../errors.js";
import { isFile, readText, resolvePath } from "../files.js";

/** A reference, or a name and a reference for an alias. A peer that nobody provides has `null`. */
type Target = string | [name: string, reference: string] | null;
type Dependencies = [name: string, target: Target][];

/** The fields of https://yarnpkg.com/advanced/pnp-spec that are used. */
interface RuntimeState {
  fallbackPool?: Dependencies;
  packageRegistryData: [
    name: string | null,
    [reference: string | null, { packageLocation: string; packageDependencies: Dependencies }][],
  ][];
}

export interface PnpPackage {
  name: string;
  /** With the name, it tells the package from all others. */
  reference: string;
  /** Where its files are: a folder, which may be inside a zip. */
  location: string;
  /** Yarn lists a package with peers once more for each set of them that it gets. */
  isVirtual: boolean;
  dependencies: Map<string, PnpPackage>;
}

export interface PnpState {
  packages: PnpPackage[];
  /** What a package finds although it does not declare it. */
  fallbacks: Map<string, PnpPackage>;
}

function jsonOf(root: string): string {
  const script = readText(`${root}/.pnp.cjs`).replaceAll("\r\n", "\n");
  // Yarn writes a string, with a backslash before each quote, backslash and line break.
  const quoted = /(?:RAW_RUNTIME_STATE =\n|hydrateRuntimeState\(JSON\.parse\()'(\{.*?\n *\})'/s.exec(script)?.[1];
  if (quoted) return quoted.replace(/\\(.)/gs, "$1");
  // Early releases of Yarn 3 write an object, with a comma at the end of some lines.
  const plain = /return hydrateRuntimeState\((\{\n.*?\n\s*\}), \{basePath/s.exec(script)?.[1];
  if (plain) return plain.replace(/,(?=\n\s*[\]}])/g, "");
  // With `pnpEnableInlining: false`, the table has a file of its own.
  if (isFile(`${root}/.pnp.data.json`)) return readText(`${root}/.pnp.data.json`);
  throw new Error("it has no table of packages");
}

function stateFrom(root: string, { packageRegistryData, fallbackPool = [] }: RuntimeState): PnpState {
  const byId = new Map<string, PnpPackage>();
  const listed = packageRegistryData.flatMap(([name, versions]) =>
    versions.flatMap(([reference, { packageLocation, packageDependencies }]) => {
      // The root is listed twice, once without a name.
      if (name === null || reference === null) return [];
      const written = npath.toPortablePath(resolvePath(root, packageLocation));
      const real = VirtualFS.resolveVirtual(written);
      const location = resolvePath(npath.fromPortablePath(real));
      const pkg: PnpPackage = { name, reference, location, isVirtual: real !== written, dependencies: new Map() };
      byId.set(`${name}@${reference}`, pkg);
      return { pkg, packageDependencies };
    }),
  );
  const resolved = (dependencies: Dependencies): Map<string, PnpPackage> =>
    new Map(
      dependencies.flatMap(([name, target]) => {
        const found = target && byId.get(typeof target === "string" ? `${name}@${target}` : target.join("@"));
        return found ? [[name, found] as const] : [];
      }),
    );
  for (const { pkg, packageDependencies } of listed) pkg.dependencies = resolved(packageDependencies);
  return { packages: [...byId.values()], fallbacks: resolved(fallbackPool) };
}

export function readPnpState(root: string): PnpState {
  try {
    return stateFrom(root, JSON.parse(jsonOf(root)) as RuntimeState);
  } catch (error) {
    const message = `This file of Yarn's Plug'n'Play cannot be read (${messageOf(error)}). Run "yarn install", if need be with YARN_NODE_LINKER=node-modules.`;
    throw new ApiGuardError("package", message, { file: `${root}/.pnp.cjs`, cause: error });
  }
}
