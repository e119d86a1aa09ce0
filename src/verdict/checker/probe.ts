/** Writes the declaration file in which the checker is asked about types of both versions. */
import { type ApiSymbol, Meaning, symbolOf, type Target } from "../../model/api.js";
import type { TypeNode, TypeParameter } from "../../model/nodes.js";
import { substitute, substituteParameter, type Substitution } from "../../model/substitute.js";
import { variable } from "../../model/type-queries.js";
import { closure, getOrCreate, memoize, unique } from "../../util/collections.js";
import { quote } from "../../util/text.js";
import { printParts } from "../../write/print/declaration-parts.js";
import { printType, printTypeParameters, type Style } from "../../write/print/types.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import type { Fingerprints } from "../match/fingerprints.js";
import type { Match } from "../match/match.js";

/** The type variables in scope. One named `this` stands for the `this` type. */
export type TypeParameters = readonly TypeParameter[];

export interface Query {
  old: TypeNode;
  new: TypeNode;
  scope: TypeParameters;
  /** One for each type parameter in scope, if the types are to be instantiated. */
  typeArguments?: Substitution | undefined;
  /** Both types are read as the old version declares their names. */
  isInOldVersion?: boolean;
}

const THIS = new Map([["this", variable("$this")]]);

function parametersOf(scope: TypeParameters): TypeParameter[] {
  return scope.map((one) => ({ ...substituteParameter(one, THIS), modifiers: [], default: undefined }));
}

/**
 * Writes each query as a function whose four parameters are the two types and their `keyof`. These functions are the
 * first statements. A matched declaration is written once, as the new version has it: two copies of a class with
 * private members would not be assignable to each other. Only a query with type arguments sees the old version of an
 * alias that has changed, since it asks what each version computes, and only one with `isInOldVersion` sees that of
 * a class or interface.
 */
export function writeProbe(
  queries: readonly Query[],
  declarations: DeclarationIndex,
  match: Match,
  fingerprints: Fingerprints,
): string {
  const names = new Map<number, string>();
  const needed: ApiSymbol[] = [];
  const imports = new Map<string, string>();

  function nameOf(target: Target): string {
    if (target.kind === "symbol") {
      const name = getOrCreate(names, match.idOf(target.symbol), () => `$${needed.push(match.current(target.symbol))}`);
      return [name, ...target.path].join(".");
    }
    if (target.kind !== "external") return target.path.join(".");
    const specifier = quote(target.module.specifier);
    // A module with `export =` has a default import, and no member of that name.
    const isDefault = target.path[0] === "default" && !target.isRequired;
    const form = target.isRequired ? `% = require(${specifier})` : `${isDefault ? "" : "* as "}% from ${specifier}`;
    return [getOrCreate(imports, form, () => `$module${imports.size}`), ...target.path.slice(Number(isDefault))].join(
      ".",
    );
  }
  const style: Style = { nameOf: ({ target }) => nameOf(target), tags: [] };

  const copies: { symbol: ApiSymbol; style: Style }[] = [];
  /** Names a copy of each old declaration of these kinds that has changed, or that reaches one which has. */
  function copying(kinds: string[], versionOf: (symbol: ApiSymbol) => ApiSymbol): Style {
    const isOld = (symbol: ApiSymbol): boolean =>
      match.current(symbol) !== symbol && kinds.includes(declarations.kindOf(symbol, Meaning.Type) ?? "");
    const copyOf = memoize((symbol: ApiSymbol) => {
      const reached = isOld(symbol) ? [...closure([symbol], (one) => match.namedBy(one).filter(isOld))] : [];
      const hasChanged = reached.some((one) => fingerprints.isRewritten([one, match.current(one)]));
      return hasChanged ? `$old${copies.push({ symbol, style: own })}` : undefined;
    });
    const own: Style = {
      tags: [],
      nameOf({ target, meaning }) {
        const symbol = symbolOf(target);
        const isClass = symbol && kinds.includes("class") && declarations.kindOf(symbol, Meaning.Value) === "class";
        return (symbol && (meaning !== Meaning.Value || isClass) && copyOf(versionOf(symbol))) || nameOf(target);
      },
    };
    return own;
  }
  const ownVersion = copying(["type"], (symbol) => symbol);
  const oldVersion = copying(["type", "interface", "class"], (symbol) =>
    declarations.oldSymbols.has(symbol) ? symbol : (match.former(symbol) ?? symbol),
  );

  // The arguments go through an alias, as a conditional type only distributes over a type parameter.
  const generics = new Map<string, string>();
  const genericFor = memoize((type: TypeNode) =>
    memoize((scope: TypeParameters) => {
      const text = `${printTypeParameters(parametersOf(scope), ownVersion)} = ${printType(substitute(type, THIS), ownVersion)}`;
      return getOrCreate(generics, text, () => `$generic${generics.size}`);
    }),
  );
  function instantiated({ old: oldType, new: newType, scope }: Query, typeArguments: Substitution): string[] {
    const list = scope.map(({ name }) => printType(typeArguments.get(name)!, style)).join(", ");
    const types = [oldType, newType].map((type) => genericFor(type)(scope) + (list && `<${list}>`));
    return [...types, ...types.map((type) => `keyof ${type}`)].map((type, position) => `$type${position}: ${type}`);
  }

  function declare(name: string, symbol: ApiSymbol, isGlobal: boolean): string {
    const statements = printParts(
      name,
      declarations.partsOf(symbol),
      { isExported: false, needsDeclare: !isGlobal },
      style,
    );
    const members = [...declarations.membersOf(symbol)];
    const body = isGlobal
      ? declareGlobals(symbol)
      : members
          .map(([member, { target }], index) => {
            const local = nameOf(target);
            const alias = local.includes(".") ? `$member${index}` : local;
            return `${alias === local ? "" : `import ${alias} = ${local}; `}export { ${alias} as ${member} };`;
          })
          .join("\n");
    if (members.length > 0) statements.push(`${isGlobal ? "" : "declare "}namespace ${name} {\n${body}\n}`);
    return statements.join("\n");
  }

  function declareGlobals(scope: ApiSymbol): string {
    return Array.from(declarations.membersOf(scope), ([name, { target }]) => {
      const symbol = symbolOf(target);
      return symbol && (symbol.parent?.name ?? "") === scope.name ? declare(name, symbol, true) : "";
    }).join("\n");
  }

  const statements = queries.map((query, index) => {
    const { old: oldType, new: newType, scope, typeArguments, isInOldVersion } = query;
    const own = isInOldVersion ? oldVersion : style;
    if (typeArguments)
      return `declare function $query${index}(${instantiated(query, typeArguments).join(", ")}): void;`;
    const parameters = parametersOf(scope);
    const types = [oldType, newType].map((type) => substitute(type, THIS));
    const list = [...types, ...types.map((type): TypeNode => ({ kind: "keyof", type }))].map(
      (type, position) => `$type${position}: ${printType(type, own)}`,
    );
    return `declare function $query${index}${printTypeParameters(parameters, own)}(${list.join(", ")}): void;`;
  });
  for (const [text, name] of generics) statements.push(`type ${name}${text};`);
  for (const [index, copy] of copies.entries()) {
    const parts = declarations.partsOf(copy.symbol, Meaning.Type);
    statements.push(...printParts(`$old${index + 1}`, parts, { isExported: false, needsDeclare: true }, copy.style));
  }
  const globals = declarations.globalsOf(declarations.newEntries);
  if (globals) statements.push(`declare global {\n${declareGlobals(globals)}\n}`);
  // What the package adds to another package's type counts when that type is compared.
  for (const block of unique(declarations.newEntries.flatMap(({ ambientBlocks }) => ambientBlocks)))
    if (block.kind === "augmentation")
      statements.push(`declare module ${quote(block.module.specifier)} {\n${declareGlobals(block.scope)}\n}`);
  for (const symbol of needed) statements.push(declare(names.get(match.idOf(symbol))!, symbol, false));
  for (const [form, name] of imports) statements.push(`import ${form.replace("%", () => name)};`);

  const directives = [...declarations.oldEntries, ...declarations.newEntries]
    .flatMap((entry) => entry.directives)
    .flatMap(({ kind, name }) => (kind === "import" ? [] : `/// <reference ${kind}=${quote(name)} />`));
  return [...unique(directives), ...statements, "export {};"].join("\n");
}
