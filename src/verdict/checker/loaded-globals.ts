/** Finds the bare imports and `/// <reference>` lines that an entry has dropped, where consumers lose globals by it. */
import { isBuiltin } from "node:module";
import { type LoadedProgram, loadScratch } from "../../compiler/programs.js";
import type { Directive, Entry } from "../../model/api.js";
import { reach, targetsOf } from "../../model/reach.js";
import { declarationOptions } from "../../read/declarations/declarations.js";
import { memoize, unique } from "../../util/collections.js";
import { quote } from "../../util/text.js";
import type { EntryPair } from "../match/exports.js";
import type { ProbeEnvironment } from "./assignability.js";

const PACKAGE_NAME = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\//;

/** Every consumer is taken to have the libs up to ES2020. */
const GRANTED_LIB = /^es(?:[567]|201\d|2020)(?:\.|$)/;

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
    // Node's types come from the consumer's own settings.
    const others = files.filter((file) => !["@types/node", "undici-types"].includes(nameOf(file)));
    return unique(others.filter((file) => declaresOutsideItself(loaded, file)).map(nameOf));
  } finally {
    loaded.dispose();
  }
}

/**
 * Returns a function that lists the lines whose globals an entry's consumers lose. A package that is not installed
 * counts too, since nothing shows that it declares no globals.
 */
export function lostLinesFinder(
  oldEnvironment: ProbeEnvironment,
  newEnvironment: ProbeEnvironment,
): (pair: EntryPair) => string[] {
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
      return loadedByOld(lineOf(directive))?.some((name) => !loadedByNew(kept.join("\n")).includes(name)) ?? true;
    };
    return dropped.filter(isLost).map(lineOf);
  };
}

/** Node's types come from the consumer's own settings. */
function isGranted({ kind, name }: Directive): boolean {
  return kind === "lib" ? GRANTED_LIB.test(name) : kind === "types" ? name === "node" : isBuiltin(name);
}
