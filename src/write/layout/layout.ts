/** Plans the golden files for a set of entries: what each holds, imports and exports, and under which names. */
import { type ApiSymbol, compareEntries, type Entry, Meaning, type Target } from "../../model/api.js";
import { type Reach, reach as reachFrom, targetsOf } from "../../model/reach.js";
import { getOrCreate, unique } from "../../util/collections.js";
import { findBases } from "./bases.js";
import { blocksOf } from "./blocks.js";
import { type BundleLayout, nameBundleFiles } from "./bundle-files.js";
import { type Containment, findContainment } from "./containment.js";
import { type Declare, type Declared, declarer } from "./declared.js";
import { assignDirectives, type UsedPackages } from "./directives.js";
import { misnamedEnums } from "./enum-names.js";
import { assignFiles, type FileAssignment, type OutputFile } from "./file-assignment.js";
import { nameFiles } from "./file-names.js";
import { blocksByScope } from "./item-graph.js";
import { linkTargets } from "./links.js";
import { locator, needsImport } from "./locator.js";
import {
  bundleNaming,
  FileNamer,
  meaningsOfDeclared,
  mixinBaseNames,
  nameShared,
  type Naming,
  nonExportedName,
} from "./names.js";
import { type FilePlan, type ImportSource, isImportSource, type Plan } from "./plan.js";
import { nonExportedTiebreak } from "./suffixes.js";

export interface LayoutOptions {
  /** One self-contained file for the one entry. */
  isSingleFile: boolean;
  /** The doc tags that the files keep. */
  tags: readonly string[];
  /** Prints a declaration on its own. That text tells apart declarations of the same name. */
  printAlone(declared: Declared, labelOf: (symbol: ApiSymbol) => string): string;
  /** Set to plan the files of a bundle in place of goldens. */
  bundle?: BundleLayout | undefined;
}

/** `keepName` holds the enums that an earlier attempt gave a name which changes their meaning. */
export function layOut(unordered: readonly Entry[], options: LayoutOptions, keepName: ApiSymbol[] = []): Plan {
  const entries = unordered.toSorted(compareEntries);
  const reach = reachFrom(entries, new Set(options.isSingleFile ? [] : entries.map(({ symbol }) => symbol)));
  const containment = findContainment(entries, reach, keepName);
  const assignment = assignFiles(entries, reach, containment, options);
  const { bundle } = options;
  const paths = bundle ? nameBundleFiles(assignment.outputs, bundle) : nameFiles(assignment.outputs);
  const files = new Map(assignment.outputs.map((output) => [output, emptyPlan(output, paths.get(output)!, reach)]));
  const locate = locator(files, assignment, reach, containment);
  const declare = declarer(reach, containment, (part) => assignment.optionalParts.has(part));
  const holderOf = (symbol: ApiSymbol): FilePlan | undefined =>
    files.get(assignment.outputFileOf.get(containment.rootOf(symbol))!);
  for (const [file, base] of findBases(files, holderOf, options.tags)) file.base = base;

  const naming = bundle ? bundleNaming(containment) : goldenNaming(reach, containment, declare, options);
  const namers = new Map(Array.from(files, ([output, file]) => [output, new FileNamer(file, naming)]));
  const declareRoots = (output: OutputFile, file: FilePlan): void => {
    file.declarations = output.roots.map((root) => declare(root, file.names.get(root)!));
    for (const declared of file.declarations) file.scope.set(declared.name, meaningsOfDeclared(declared));
  };
  for (const output of files.keys()) namers.get(output)!.nameExported(output.roots);
  // Other files import a support file's names, so those come first.
  const supports = [...files].filter(([{ entry }]) => !entry);
  const shared = supports.flatMap(([{ roots }, { names }]) => roots.filter((root) => !names.has(root)));
  const sharedNames = nameShared([...files.values()], shared, naming);
  for (const [output, file] of supports) {
    namers.get(output)!.adopt(output.roots, sharedNames);
    declareRoots(output, file);
  }
  const targets = targetsByOutput(assignment, reach, containment);
  const links = bundle && linkTargets({ reach, containment, assignment, targets }, bundle);
  const used = new Map<FilePlan, UsedPackages>();
  for (const [output, file] of files) {
    file.links = links && (links.get(output) ?? new Map());
    const sourceOf = (target: Target | undefined): ImportSource[] => {
      const root = target?.kind === "symbol" || target?.kind === "external" ? locate(target, file).root : undefined;
      return root && isImportSource(root) ? [root] : [];
    };
    const exported = [...file.exports.values()].map(({ target }) => target);
    const needed = [
      ...(targets.get(output) ?? []),
      ...[...file.exports].flatMap((one) => needsImport(one, file, locate)),
    ];
    const imported = needed.flatMap(sourceOf);
    const sources = unique([...imported, ...[...(file.links?.values() ?? [])].flatMap(sourceOf)]);
    namers.get(output)!.nameImports(sources, (source, name) => {
      const target = file.exports.get(name)?.target;
      return sourceOf(target)[0] === source && locate(target as Target & { kind: "symbol" }, file).path.length === 0;
    });
    for (const source of sources) file.scope.set(file.names.get(source)!, Meaning.All);
    if (output.entry) {
      namers.get(output)!.nameNonExported(output.roots);
      declareRoots(output, file);
    }
    file.blocks = blocksOf(output, assignment, declare, (symbol) => locate({ kind: "symbol", symbol, path: [] }, file));
    file.loads = output.entry
      ? unique(
          output.loadedAmbients.map((ambientBlock) => files.get(assignment.outputFileOf.get(ambientBlock)!)!),
        ).filter((one) => one !== file)
      : [];
    const importedFiles = [...imported, ...exported.flatMap(sourceOf)].flatMap(({ from }) =>
      "path" in from ? [from] : [],
    );
    file.imports = unique([...importedFiles, ...file.loads, ...(file.base ? [file.base.file] : [])]);
    const named = [...(targets.get(output) ?? []), ...exported];
    const externals = [
      ...named.flatMap((one) => ("module" in one ? one.module : [])),
      ...file.stars.map(({ module }) => module),
    ];
    used.set(file, {
      imported: unique(externals.map(({ specifier }) => specifier)),
      forGlobals: unique(named.flatMap((one) => ("loadedBy" in one && one.loadedBy) || [])),
    });
  }
  const nameOf = (symbol: ApiSymbol): string =>
    containment.containers.get(symbol)?.name ?? holderOf(symbol)?.names.get(symbol) ?? symbol.name;
  const misnamed = misnamedEnums(reach, nameOf);
  if (misnamed.length > 0) return layOut(entries, options, [...keepName, ...misnamed]);
  assignDirectives(used);
  return { files: [...files.values()], locate, isPublic: (symbol) => containment.publicNames.has(symbol) };
}

function goldenNaming(reach: Reach, containment: Containment, declare: Declare, options: LayoutOptions): Naming {
  const renamed = mixinBaseNames(containment.publicNames);
  const preferredName = (symbol: ApiSymbol): string => renamed.get(symbol) ?? nonExportedName(symbol);
  const shortNameOf = (symbol: ApiSymbol): string => containment.containers.get(symbol)?.name ?? preferredName(symbol);
  const labelOf = (symbol: ApiSymbol): string => containment.publicNames.get(symbol)?.key ?? shortNameOf(symbol);
  return {
    preferredName,
    publicNames: containment.publicNames,
    keepsNames: false,
    tiebreak: nonExportedTiebreak(reach, containment, shortNameOf, (symbol, marked) =>
      options.printAlone(declare(symbol, ""), (other) => (other === marked ? "?" : labelOf(other))),
    ),
  };
}

function emptyPlan({ entry, isScript }: OutputFile, path: string, reach: Reach): FilePlan {
  return {
    path,
    entry,
    isScript,
    exports: entry ? reach.exports.get(entry)! : new Map(),
    stars: entry?.symbol.namespace?.stars ?? [],
    base: undefined,
    declarations: [],
    blocks: [],
    directives: [],
    loads: [],
    imports: [],
    names: new Map(),
    scope: new Map(),
    links: undefined,
  };
}

function targetsByOutput(
  assignment: FileAssignment,
  reach: Reach,
  containment: Containment,
): Map<OutputFile, Set<Target>> {
  const targets = new Map<OutputFile, Set<Target>>();
  const add = (output: OutputFile | undefined, added: Target[]): void => {
    const known = getOrCreate(targets, output!, () => new Set());
    for (const target of added) known.add(target);
  };
  const scopes = blocksByScope(reach);
  for (const [symbol, reached] of reach.symbols) {
    const root = containment.rootOf(symbol);
    const parts = reached.parts.filter((part) => !assignment.optionalParts.has(part));
    const isScope = scopes.has(root);
    const named = targetsOf(symbol, { ...reached, parts });
    const isInner = (target: Target): boolean => target.kind === "symbol" && containment.rootOf(target.symbol) === root;
    add(
      assignment.outputFileOf.get(scopes.get(root) ?? root),
      isScope ? named.filter((target) => !isInner(target)) : named,
    );
  }
  for (const { addedBy, references } of assignment.optionalParts.keys()) {
    add(
      assignment.outputFileOf.get(addedBy!),
      references.map(({ target }) => target),
    );
  }
  return targets;
}
