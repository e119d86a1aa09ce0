/** Finds the bare imports and `/// <reference>` lines that an entry has dropped, where consumers lose globals by it. */
import { isBuiltin } from "node:module";
import { type LoadedProgram, loadScratch } from "../../compiler/programs.js";
import type { Directive, Entry } from "../../model/api.js";
import type { Contract } from "../../model/contract.js";
import { reach, targetsOf } from "../../model/reach.js";
import { declarationOptions } from "../../read/declarations/declarations.js";
import { memoize, unique } from "../../util/collections.js";
import { quote } from "../../util/text.js";
import type { EntryPair } from "../match/exports.js";
import type { ProbeEnvironment } from "./assignability.js";

const PACKAGE_NAME = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\//;

/** Every consumer is taken to have the libs up to ES2020. */
const GRANTED_LIB = /^es(?:[567]|201\d|2020)(?:\.|$)/;

const NODE_TYPES = "@types/node";
const OF_NODE = [NODE_TYPES, "undici-types"];

function lineOf({ kind, name }: Directive): string {
  return kind === "import" ? `import ${quote(name)}` : `/// <reference ${kind}=${quote(name)} />`;
}

/** The lines that load all that the entry is known to load. */
function linesLoadedBy(entry: Entry): string[] {
  const { symbols, exports } = reach([entry]);
  const targets = [
    ...Array.from(exports.get(entry)!.values(), ({ target }) => target),
    ...[...symbols].flatMap(([symbol, reached]) => targetsOf(symbol, reached)),
  ];
  const imported = [
    ...targets.flatMap((target) => (target.kind === "external" ? target.module.specifier : [])),
    ...(entry.symbol.namespace?.stars ?? []).map(({ module }) => module.specifier),
    ...(entry.globalSources ?? []),
  ];
  const lines = [...entry.directives.map(lineOf), ...imported.map((name) => lineOf({ kind: "import", name }))];
  // A reference only counts above the first statement, and `/` sorts before `i`.
  return unique(lines).sort();
}

function declaresOutsideItself({ program }: LoadedProgram, file: string): boolean {
  const syntax = program.getSourceFile(file)!;
  return syntax.externalModuleIndicator === undefined || syntax.moduleAugmentations.length > 0;
}

/** The packages whose globals or augmentations the lines load. Returns undefined if none of them resolves. */
function packagesWithGlobals(
  lines: string[],
  { compiler, dir, paths, overrides }: ProbeEnvironment,
): string[] | undefined {
  const root = `${dir}/.api-guard-imports.d.ts`;
  const loaded = loadScratch(compiler, { [root]: lines.join("\n") }, declarationOptions(dir, { paths }), { overrides });
  try {
    const files = loaded.program.getSourceFileNames().filter((file) => file !== root);
    if (files.length === 0) return undefined;
    const nameOf = (file: string): string => PACKAGE_NAME.exec(file)?.[1] ?? file;
    return unique(files.filter((file) => declaresOutsideItself(loaded, file)).map(nameOf));
  } finally {
    loaded.dispose();
  }
}

export interface OldEnvironment extends ProbeEnvironment {
  contract: Contract;
}

export interface LostLine {
  line: string;
  /** Set if it is the reference to Node's types: who installed them for the old version. */
  nodeTypes?: "from-package" | "from-consumer";
}

/**
 * Returns a function that lists the lines whose globals an entry's consumers lose. A package that is not installed
 * counts too, since nothing shows that it declares no globals.
 */
export function lostLinesFinder(
  oldEnvironment: OldEnvironment,
  newEnvironment: ProbeEnvironment,
): (pair: EntryPair) => LostLine[] {
  // Hundreds of entries may have dropped the same line.
  const loadedByOld = memoize((line: string) => packagesWithGlobals([line], oldEnvironment));
  const loadedByNew = memoize((lines: string) => packagesWithGlobals(lines.split("\n"), newEnvironment) ?? []);
  return ({ old: oldEntry, new: newEntry }) => {
    if (!oldEntry || !newEntry) return [];
    const stated = new Set(newEntry.directives.map(lineOf));
    const dropped = oldEntry.directives.filter((one) => !stated.has(lineOf(one)) && !isGranted(one));
    const kept = dropped.length > 0 ? linesLoadedBy(newEntry) : [];
    const isLost = (directive: Directive): boolean => {
      if (directive.kind === "lib") return true;
      if (kept.includes(lineOf(directive))) return false;
      const isGone = (name: string): boolean => !loadedByNew(kept.join("\n")).includes(name);
      if (loadsNode(directive)) return isGone(NODE_TYPES);
      // A package that loads Node's types on the way does not promise them.
      return loadedByOld(lineOf(directive))?.some((name) => !OF_NODE.includes(name) && isGone(name)) ?? true;
    };
    const nodeTypes = oldEnvironment.contract.exposes?.has(NODE_TYPES) ? "from-package" : "from-consumer";
    return dropped.filter(isLost).map((one) => ({ line: lineOf(one), ...(loadsNode(one) && { nodeTypes }) }));
  };
}

function loadsNode({ kind, name }: Directive): boolean {
  return kind === "types" && name === "node";
}

/** An import of one of Node's modules loads nothing: it only resolves where Node's types are loaded already. */
function isGranted({ kind, name }: Directive): boolean {
  return kind === "lib" ? GRANTED_LIB.test(name) : kind === "import" && isBuiltin(name);
}
