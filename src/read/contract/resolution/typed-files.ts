/**
 * Finds the file with types that each kind of importer gets for each entry.
 *
 * The compiler parses package.json again for every import, which takes many seconds with hundreds of entries. So it is
 * shown each entry as a small package of its own, and only one of those that have the same shape. `./add` and `./sub`
 * have the same shape if their conditions are the same, and their targets differ in nothing but their names. If the
 * compiler picks the second target of `./add`, it would pick the second of `./sub`.
 */
import { version as compilerVersion } from "typescript";
import { type Importer, type PackageImport, resolveInMemory } from "../../../compiler/resolve-in-memory.js";
import type { Compiler } from "../../../compiler/session.js";
import { customConditionsOf, targetsOf } from "../../../project/package/exports-map.js";
import { isObject, type JsonObject } from "../../../project/package/json.js";
import { objectField, type Package } from "../../../project/package/manifest.js";
import { groupBy } from "../../../util/collections.js";
import { isCode, isTypeScriptSource, stemOf } from "../../../util/extensions.js";
import { joinPath, resolveNode10, typedFilesAt } from "./node10.js";
import type { DeclaredEntry, PublishedFiles } from "./published-files.js";
import { hasExports, isValidTarget } from "./targets.js";

export interface Found {
  importer: Importer;
  file: string | undefined;
}

interface Question {
  entry: DeclaredEntry;
  shape: string;
  /** The files with types that the compiler could arrive at. */
  candidates: string[];
}

/** By subpath. */
export function findTypedFiles(
  compiler: Compiler,
  pkg: Package,
  files: PublishedFiles,
  entries: readonly DeclaredEntry[],
): Map<string, Found[]> {
  const questions = entries.map((entry) => (hasExports(pkg) ? exportedQuestion : legacyQuestion)(files, entry));
  const groups = [...groupBy(questions, ({ shape }) => shape).values()];
  const imports = groups.map(([first]) => packageImportOf(pkg, files, first!));
  const answers = resolveInMemory(compiler, imports);
  return new Map(
    groups.flatMap((group, index) => {
      const positions = answers[index]!.map((file) => group[0]!.candidates.indexOf(file ?? ""));
      return group.map(({ entry, candidates }): [string, Found[]] => [
        entry.subpath,
        imports[index]!.importers.map((importer, at) => ({ importer, file: candidates[positions[at]!] })),
      ]);
    }),
  );
}

function exportedQuestion(files: PublishedFiles, entry: DeclaredEntry): Question {
  const candidates: string[] = [];
  const extensionOf = (file: string): string => file.slice(stemOf(file).length);
  const shape = JSON.stringify(entry.value ?? null, (_, target: unknown) => {
    if (typeof target !== "string") return target;
    const file = isCode(target) ? typedFilesAt(joinPath(target)).find((one) => files.has(one)) : undefined;
    if (file !== undefined && !candidates.includes(file)) candidates.push(file);
    return `${isValidTarget(target)} ${extensionOf(target)} ${file && candidates.indexOf(file) + extensionOf(file)}`;
  });
  return { entry, shape, candidates };
}

function legacyQuestion(files: PublishedFiles, entry: DeclaredEntry): Question {
  const file = resolveNode10(files, entry.subpath, compilerVersion);
  return { entry, shape: entry.subpath, candidates: file === undefined ? [] : [file] };
}

function packageImportOf(pkg: Package, files: PublishedFiles, { entry, candidates }: Question): PackageImport {
  const { subpath, value } = entry;
  const manifests: [string, JsonObject][] = hasExports(pkg)
    ? [[".", { exports: { [subpath]: value ?? null } }]]
    : legacyManifests(files, subpath, candidates);
  const texts = new Map(candidates.map((file) => [file, ""]));
  for (const [folder, manifest] of manifests) texts.set(joinPath(folder, "package.json"), JSON.stringify(manifest));
  return { files: texts, subpath, importers: importersOf(value) };
}

/** The package.json files on the way to the subpath and its types, with what they say about it. */
function legacyManifests(files: PublishedFiles, subpath: string, candidates: string[]): [string, JsonObject][] {
  const name = joinPath(subpath);
  return [...files.manifests].flatMap(([folder, manifest]): [string, JsonObject][] => {
    if (folder !== "." && ![name, ...candidates].some((file) => `${file}/`.startsWith(`${folder}/`))) return [];
    const mayMatch = ([key]: [string, unknown]): boolean => folder === name || key === name || key.includes("*");
    const ranges = Object.entries(objectField(manifest, "typesVersions")).map(([range, mappings]) => [
      range,
      isObject(mappings) ? Object.fromEntries(Object.entries(mappings).filter(mayMatch)) : mappings,
    ]);
    const { type, main, types, typings } = manifest;
    return [[folder, { type, main, types, typings, typesVersions: Object.fromEntries(ranges) }]];
  });
}

/** `node` is the condition of `node16`. The other custom conditions are a bundler's, the fewest first. */
function importersOf(value: unknown): Importer[] {
  const leadsToSource = (conditions: string[]): boolean =>
    isTypeScriptSource(targetsOf(value, [...conditions, "import"])[0] ?? "");
  // A condition that alone leads to source serves the workspace's own tools, and its files are seldom published.
  const customs = customConditionsOf(value).filter(
    (conditions) => conditions.join() !== "node" && (!leadsToSource(conditions) || leadsToSource([])),
  );
  return [
    { resolution: "node16", mode: "import", conditions: [] },
    { resolution: "node16", mode: "require", conditions: [] },
    ...[[], ...customs].map((conditions) => ({ resolution: "bundler", mode: "import", conditions }) as const),
  ];
}
