/** The dependencies whose types the API exposes, and how consumers get them. */
import { isBuiltin } from "node:module";
import type { Api, Entry } from "../../model/api.js";
import type { Contract, Exposed } from "../../model/contract.js";
import { specifiersOf } from "../../model/imports.js";
import { type Fact, valuesOf } from "../../project/golden/header.js";
import {
  isOptionalDependency,
  objectField,
  type Package,
  packageNameOf,
  typesPackageOf,
} from "../../project/package/manifest.js";
import { publishedRange } from "../../project/package/ranges.js";
import type { PackageContext } from "../../project/package/select.js";
import { sortedByName, unique } from "../../util/collections.js";
import { majorsOf } from "./ranges.js";

const KEY = "exposes";
const PACKAGE_NAME = /^(?:@[\w.~-]+\/)?\w[\w.~-]*$/;
const WITHOUT_MAJORS = ["workspace", "unversioned", "peer", "optional peer", "not a dependency"] as const;

/** Stands for Node's own modules, whose types are in `@types/node`. */
export const NODE = "node";

/** The packages that the API imports. A name such as `events` is Node's, unless `isPackage` knows it. */
export function exposedNames(
  entries: readonly Entry[],
  isPackage: (name: string) => boolean,
  asWritten?: boolean,
): string[] {
  const names = Array.from(specifiersOf(entries, asWritten), packageNameOf).map((name) =>
    name.startsWith("node:") || (isBuiltin(name) && !isPackage(name)) ? NODE : name,
  );
  return unique(names).filter((name) => PACKAGE_NAME.test(name));
}

/** The range, as written, of a dependency that is installed with the package and is not only a peer. */
export function writtenRange({ manifest }: Package, name: string): string | undefined {
  const ranges = ["optionalDependencies", "dependencies"].map((field) => objectField(manifest, field)[name]);
  return ranges.find((range) => typeof range === "string");
}

function exposedAs({ pkg, workspace }: PackageContext, name: string): Exposed {
  const written = writtenRange(pkg, name);
  if (written === undefined) {
    if (!Object.hasOwn(objectField(pkg.manifest, "peerDependencies"), name)) return { kind: "not a dependency" };
    return { kind: isOptionalDependency(pkg, name) ? "optional peer" : "peer" };
  }
  const range = publishedRange(name, written, workspace);
  if (range === undefined) return { kind: "workspace" };
  const majors = majorsOf(range);
  return majors === undefined ? { kind: "unversioned" } : { kind: "dependency", majors };
}

/** An `@types` package is listed only if it is declared for consumers, as most packages need none. */
export function readExposed(
  packageContext: PackageContext,
  entries: readonly Entry[],
  asWritten?: boolean,
): Map<string, Exposed> {
  const isDeclared = (name: string): boolean => exposedAs(packageContext, name).kind !== "not a dependency";
  const names = exposedNames(entries, isDeclared, asWritten).filter((name) => name !== packageContext.pkg.name);
  const listed = [...names.filter((name) => name !== NODE), ...names.map(typesPackageOf).filter(isDeclared)];
  return new Map(listed.map((name) => [name, exposedAs(packageContext, name)]));
}

/**
 * The contract of stored goldens, some of whose imports are now named through another package. That package takes the
 * place of the recorded one, unless the recorded one has itself changed.
 */
export function withMovedImports(packageContext: PackageContext, { entries, contract }: Api): Contract {
  if (contract.exposes === undefined) return contract;
  const [written, named] = [readExposed(packageContext, entries, true), readExposed(packageContext, entries)];
  const exposes = new Map(contract.exposes);
  for (const [name, exposed] of named) if (!written.has(name) && !exposes.has(name)) exposes.set(name, exposed);
  for (const [name, exposed] of written) {
    const recorded = exposes.get(name);
    if (!named.has(name) && recorded && printExposed(recorded) === printExposed(exposed)) exposes.delete(name);
  }
  return { ...contract, exposes };
}

export function printExposed({ kind, majors }: Exposed): string {
  return majors ?? `(${kind})`;
}

export function printDependencyFacts({ exposes = new Map() }: Contract): Fact[] {
  return sortedByName(exposes, ([name]) => name).map(([name, exposed]) => [KEY, `${name} ${printExposed(exposed)}`]);
}

export function parseDependencyFacts(facts: readonly Fact[]): Pick<Contract, "exposes"> {
  const exposes = valuesOf(facts, KEY).map((value): [string, Exposed] => {
    const [name = "", ...words] = value.split(/\s+/);
    const text = words.join(" ");
    const kind = WITHOUT_MAJORS.find((one) => text === `(${one})`);
    return [name, kind ? { kind } : { kind: "dependency", majors: text }];
  });
  return { exposes: new Map(exposes) };
}
