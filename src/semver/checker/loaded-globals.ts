/** Finds the bare imports that a new version has dropped, and with them globals or augmentations for consumers. */
import { isBuiltin } from "node:module";
import { type LoadedProgram, loadProgram } from "../../compiler/session.js";
import { declarationOptions } from "../../declarations/declarations.js";
import type { Entry } from "../../model/api.js";
import { targetsOf } from "../../model/reach.js";
import { unique } from "../../util/collections.js";
import { quote } from "../../util/text.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import type { ProbeEnvironment } from "./assignability.js";

const PACKAGE_NAME = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\//;

export function bareImportsOf({ directives }: Entry): string[] {
  return directives.flatMap(({ kind, name }) => (kind === "import" ? name : []));
}

/** Every specifier that the new version is known to import. */
function newImportsOf(declarations: DeclarationIndex): string[] {
  const symbols = [...declarations.newSymbols, ...declarations.newEntries.map(({ symbol }) => symbol)];
  const named = symbols.flatMap((symbol) => {
    const { meanings, namespace } = symbol;
    const reached = { meanings, parts: declarations.partsOf(symbol), members: new Map(declarations.membersOf(symbol)) };
    return [
      ...targetsOf(symbol, reached).flatMap((target) => (target.kind === "external" ? target.module.specifier : [])),
      ...(namespace?.stars ?? []).map(({ module }) => module.specifier),
    ];
  });
  const loaded = declarations.newEntries.flatMap((entry) => [...bareImportsOf(entry), ...(entry.globalSources ?? [])]);
  return unique([...named, ...loaded]);
}

function declaresOutsideItself({ program }: LoadedProgram, file: string): boolean {
  const syntax = program.getSourceFile(file)!;
  return syntax.externalModuleIndicator === undefined || syntax.moduleAugmentations.length > 0;
}

/** The packages whose globals or augmentations the imports load. Returns undefined if none of them resolves. */
function packagesWithGlobals(specifiers: string[], { compiler, dir, paths }: ProbeEnvironment): string[] | undefined {
  const root = `${dir}/.api-guard-imports.d.ts`;
  const text = specifiers.map((specifier) => `import ${quote(specifier)};`).join("\n");
  const overlay = { files: new Map([[root, text]]), hidden: [] };
  const loaded = loadProgram(compiler, [root], declarationOptions(dir, { paths }), overlay);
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

/** A package that is not installed counts too, since nothing shows that it declares no globals. */
export function importsWithLostGlobals(
  declarations: DeclarationIndex,
  oldEnvironment: ProbeEnvironment,
  newEnvironment: ProbeEnvironment,
): Set<string> {
  const bare = unique(declarations.oldEntries.flatMap(bareImportsOf));
  const kept = bare.length > 0 ? newImportsOf(declarations) : [];
  const dropped = bare.filter((specifier) => !kept.includes(specifier) && !isBuiltin(specifier));
  if (dropped.length === 0) return new Set();
  const stillLoaded = packagesWithGlobals(kept, newEnvironment) ?? [];
  return new Set(
    dropped.filter(
      (specifier) =>
        packagesWithGlobals([specifier], oldEnvironment)?.some((name) => !stillLoaded.includes(name)) ?? true,
    ),
  );
}
