/** Compares the dependencies whose types two versions expose. */
import type { Api } from "../../model/api.js";
import type { Exposed } from "../../model/contract.js";
import { externalModulesOf } from "../../model/imports.js";
import { installedPackage, shipsTypes } from "../../project/package/installed.js";
import { packageNameOf, typesPackageOf } from "../../project/package/manifest.js";
import { exposedNames, NODE, printExposed } from "../../read/contract/dependencies.js";
import { majorsOf, versionsOnlyIn } from "../../read/contract/ranges.js";
import type { ContractFinding } from "./finding.js";

/** One package in both versions. */
interface Dependency {
  name: string;
  old: Exposed;
  new: Exposed;
}

const ABSENT: Exposed = { kind: "not a dependency" };

function isInstalled({ kind }: Exposed): boolean {
  return kind !== "not a dependency" && kind !== "optional peer";
}

/** Consumers install a peer themselves, so they keep it when it becomes optional. */
function isLost({ old: oldExposed, new: newExposed }: Dependency): boolean {
  if (oldExposed.kind === "peer" && newExposed.kind === "optional peer") return false;
  return isInstalled(oldExposed) && !isInstalled(newExposed);
}

function about(dependency: Dependency): Pick<ContractFinding, "path" | "place" | "old" | "new"> {
  const { name } = dependency;
  const { kind } = dependency.new;
  const field = kind === ABSENT.kind ? "devDependencies" : kind.endsWith("peer") ? "peerDependencies" : "dependencies";
  const [oldText, newText] = [dependency.old, dependency.new].map((one) => `${name} ${printExposed(one)}`);
  return { path: `dependencies.${name}`, place: [field, name], old: oldText, new: newText };
}

function dropped(dependency: Dependency, imported: string, isUncertain: boolean): ContractFinding {
  const whom = `projects that do not install ${dependency.name} themselves`;
  const advice = `To keep them, put it in "dependencies", or bundle the types of ${imported}.`;
  return { rule: "dependency-dropped", ...about(dependency), impact: { breaks: "callers", whom, advice, isUncertain } };
}

/** Consumers have the types if they get the `@types` package, or a package that ships its own. */
function compareSupply(code: Dependency, types: Dependency, newDir: string): ContractFinding | undefined {
  if (isInstalled(types.new)) return undefined;
  if (isLost(code)) return dropped(code, code.name, false);
  if (!isLost(types)) return undefined;
  const installed = code.name === NODE ? undefined : installedPackage(newDir, code.name);
  if (installed && shipsTypes(installed))
    return { rule: "dependency-updated", ...about(types), detail: `${code.name} ships its own types` };
  return dropped(types, code.name, !installed && isInstalled(code.new));
}

function hasOtherMajor({ old: oldExposed, new: newExposed }: Dependency, oldPeerRange: string | undefined): boolean {
  if (oldExposed.kind.endsWith("peer") && oldPeerRange !== undefined && newExposed.majors !== undefined)
    return versionsOnlyIn(newExposed.majors, majorsOf(oldPeerRange) ?? "*") !== undefined;
  const isRanged = ({ kind }: Exposed): boolean => kind === "dependency" || kind === "unversioned";
  return isRanged(oldExposed) && isRanged(newExposed) && oldExposed.majors !== newExposed.majors;
}

function changed(dependency: Dependency, imported: string): ContractFinding {
  if (dependency.new.isCompared)
    return {
      rule: "dependency-updated",
      ...about(dependency),
      detail: "a change in its types is a finding of its own",
    };
  const whom = `code that uses the types of ${imported} through the API`;
  const advice =
    "To keep it working, stay on the old major. To compare the two, run api-guard diff against the last release.";
  const impact = { breaks: "callers", whom, advice, isUncertain: true } as const;
  return { rule: "dependency-changed", ...about(dependency), impact };
}

function withoutTypes(dependency: Dependency): ContractFinding {
  const whom = `code that uses the types of ${dependency.name} through the API, which are now any`;
  const advice = "To keep it working, ask for a version whose types resolve.";
  const detail = "its types no longer resolve";
  return { rule: "dependency-changed", ...about(dependency), detail, impact: { breaks: "callers", whom, advice } };
}

function packagesThatLostTypes(oldApi: Api, newApi: Api): Set<string> {
  const specifiersOf = ({ entries }: Api, isResolved: boolean): string[] =>
    [...externalModulesOf(entries)].flatMap((one) => (one.isResolved === isResolved ? one.specifier : []));
  const unresolved = specifiersOf(newApi, false);
  const resolved = new Set(unresolved.length > 0 ? specifiersOf(oldApi, true) : []);
  return new Set(unresolved.filter((specifier) => resolved.has(specifier)).map(packageNameOf));
}

/** The packages that a build's types import although consumers do not get them, unless the goldens say so too. */
export function undeclaredOnlyIn({ contract: built }: Api, { contract: recorded }: Api): ContractFinding[] {
  const isAbsent = (name: string): boolean => (built.exposes?.get(name) ?? ABSENT).kind === ABSENT.kind;
  return [...(built.exposes?.keys() ?? [])]
    .filter((name) => !name.startsWith("@types/") && isAbsent(name) && isAbsent(typesPackageOf(name)))
    .filter((name) => recorded.exposes && !recorded.exposes.has(name))
    .map((name) => ({ ...dropped({ name, old: ABSENT, new: ABSENT }, name, false), old: undefined, new: undefined }));
}

/** Only a package that both APIs import counts. Where an import comes or goes, the types tell what that means. */
export function compareDependencies(oldApi: Api, newApi: Api): ContractFinding[] {
  const [oldExposes, newExposes] = [oldApi.contract.exposes, newApi.contract.exposes];
  if (!oldExposes || !newExposes) return [];
  const dependency = (name: string): Dependency => ({
    name,
    old: oldExposes.get(name) ?? ABSENT,
    new: newExposes.get(name) ?? ABSENT,
  });
  const names = [...oldExposes.keys()].filter((name) => newExposes.has(name) && !name.startsWith("@types/"));
  const usesNode = ({ entries }: Api): boolean => exposedNames(entries, (name) => newExposes.has(name)).includes(NODE);
  if (oldExposes.has(typesPackageOf(NODE)) && usesNode(newApi)) names.push(NODE);
  let known: Set<string> | undefined;
  const untyped = (): Set<string> => (known ??= packagesThatLostTypes(oldApi, newApi));

  return names.flatMap((name): ContractFinding | ContractFinding[] => {
    const both = [dependency(name), dependency(typesPackageOf(name))] as const;
    const supply = compareSupply(...both, newApi.dir);
    if (supply?.impact) return supply;
    if (untyped().has(name) && installedPackage(newApi.dir, name)) return withoutTypes(both[0]);
    const moved = both.find((one) => hasOtherMajor(one, oldApi.contract.peers?.get(one.name)?.range));
    if (moved) return changed(moved, name);
    // A new peer has a finding of its own.
    const added = both.find((one) => one.old.kind === ABSENT.kind && isInstalled(one.new) && one.new.kind !== "peer");
    return supply ?? (added ? { rule: "dependency-added", ...about(added) } : []);
  });
}

/** One edit is one finding, so a peer's harmless finding gives way to a break of the same package. */
export function withoutRepeatedPeers(findings: ContractFinding[]): ContractFinding[] {
  const broken = new Set(findings.flatMap(({ path, impact }) => (impact ? path : [])));
  return findings.filter(
    ({ path, impact }) => impact || !broken.has(path.replace(/^peerDependencies\./, "dependencies.")),
  );
}
