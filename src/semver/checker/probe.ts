/** Writes the declaration file in which the checker is asked about types of both versions. */
import { printParts } from "../../print/declaration-parts.js";
import { printType, printTypeParameters, type Style } from "../../print/types.js";
import { type Entity, entityOf, type Target } from "../../model/api.js";
import type { TypeNode, TypeParameter } from "../../model/nodes.js";
import { getOrCreate, unique } from "../../util/collections.js";
import { quote } from "../../util/text.js";
import type { Catalog } from "../match/declaration-index.js";
import type { Match } from "../match/match.js";
import { variable } from "../../model/type-queries.js";
import { substitute, substituteParameter } from "../../model/substitute.js";

/** The type variables in scope. One named `this` stands for the `this` type. */
export type Scope = readonly TypeParameter[];

export interface Question {
  old: TypeNode;
  now: TypeNode;
  scope: Scope;
}

const THIS = new Map([["this", variable("$this")]]);

/**
 * Each question is a function with the two types and their keys as parameters, and they come first. A matched
 * declaration is written once, as the new version has it, so that a nominal type equals itself.
 */
export function writeProbe(questions: readonly Question[], catalog: Catalog, match: Match): string {
  const names = new Map<number, string>();
  const needed: Entity[] = [];
  const imports = new Map<string, string>();

  function nameOf(target: Target): string {
    if (target.kind === "entity") {
      const name = getOrCreate(names, match.idOf(target.entity), () => `$${needed.push(match.current(target.entity))}`);
      return [name, ...target.path].join(".");
    }
    if (target.kind !== "external") return target.path.join(".");
    const specifier = quote(target.module.specifier);
    // A module with `export =` has a default import, and no member of that name.
    const isDefault = target.path[0] === "default";
    const form = target.isRequired ? `% = require(${specifier})` : `${isDefault ? "" : "* as "}% from ${specifier}`;
    return [getOrCreate(imports, form, () => `$module${imports.size}`), ...target.path.slice(Number(isDefault))].join(
      ".",
    );
  }
  const style: Style = { nameOf: ({ target }) => nameOf(target), tags: [] };

  function declare(name: string, entity: Entity, isGlobal: boolean): string {
    const statements = printParts(name, catalog.partsOf(entity), { isExported: false, needsDeclare: !isGlobal }, style);
    const members = [...catalog.membersOf(entity)];
    const body = isGlobal
      ? declareGlobals(entity)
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

  function declareGlobals(scope: Entity): string {
    return Array.from(catalog.membersOf(scope), ([name, { target }]) => {
      const entity = entityOf(target);
      return entity && (entity.parent?.name ?? "") === scope.name ? declare(name, entity, true) : "";
    }).join("\n");
  }

  const statements = questions.map(({ old, now, scope }, index) => {
    const parameters = scope.map((one) => ({ ...substituteParameter(one, THIS), modifiers: [], default: undefined }));
    const types = [old, now].map((type) => substitute(type, THIS));
    const list = [...types, ...types.map((type): TypeNode => ({ kind: "keyof", type }))].map(
      (type, position) => `$type${position}: ${printType(type, style)}`,
    );
    return `declare function $question${index}${printTypeParameters(parameters, style)}(${list.join(", ")}): void;`;
  });
  const globals = catalog.globalsOf(catalog.newEntries);
  if (globals) statements.push(`declare global {\n${declareGlobals(globals)}\n}`);
  for (const entity of needed) statements.push(declare(names.get(match.idOf(entity))!, entity, false));
  for (const [form, name] of imports) statements.push(`import ${form.replace("%", () => name)};`);

  const directives = [...catalog.oldEntries, ...catalog.newEntries]
    .flatMap((entry) => entry.directives)
    .flatMap(({ kind, name }) => (kind === "import" ? [] : `/// <reference ${kind}=${quote(name)} />`));
  return [...unique(directives), ...statements, "export {};"].join("\n");
}
