/** Prints the top of a file: directives, imports and re-exports. */
import type { ExportBinding, ExternalModule } from "../../model/api.js";
import { groupBy, sortedByName, unique } from "../../util/collections.js";
import { quote } from "../../util/text.js";
import { type FilePlan, relativeFile, type ImportSource, specifierOf } from "../layout/plan.js";
import { printComments, SUPPRESSION } from "./comments.js";
import { braces, exportName, exportSpecifier } from "./declarations.js";
import type { Style } from "./types.js";

export interface ReExport {
  name: string;
  binding: ExportBinding;
  source: ImportSource;
}

type From = FilePlan | ExternalModule;

function modeOf(from: From): string | undefined {
  return "specifier" in from ? from.resolutionMode : undefined;
}

function suppression(from: From): string {
  return "specifier" in from && from.isSuppressed ? SUPPRESSION : "";
}

/**
 * Prints an import or re-export. `@ts-ignore` covers one line, so if one is needed, each name gets its own statement.
 */
function statementsFor(from: From, statement: (specifiers: string[]) => string, specifiers: string[]): string[] {
  if (suppression(from) === "") return [statement(specifiers)];
  return specifiers.map((specifier) => SUPPRESSION + statement([specifier.replaceAll(/\n(?: \*(?!\/))?/g, " ")]));
}

function fromClause(from: From, file: FilePlan): string {
  const mode = modeOf(from);
  return `from ${quote(specifierOf(from, file))}${mode ? ` with { "resolution-mode": ${quote(mode)} }` : ""};`;
}

/** Other packages first, then the other goldens. */
function byModule<T>(items: Iterable<T>, fromOf: (item: T) => From, file: FilePlan): [From, T[]][] {
  const order = (from: From): string => `${"specifier" in from ? 0 : 1}${specifierOf(from, file)} ${modeOf(from)}`;
  return sortedByName(groupBy(items, fromOf), ([from]) => order(from));
}

export function printDirectives(file: FilePlan): string[] {
  const references = file.directives.flatMap(({ kind, name, resolutionMode }) => {
    const mode = resolutionMode ? ` resolution-mode="${resolutionMode}"` : "";
    return kind === "import" ? [] : [`/// <reference ${kind}=${quote(name)}${mode} />`];
  });
  const paths = file.loads.filter(({ isScript }) => isScript || file.isScript);
  return sortedByName(
    [...references, ...paths.map((to) => `/// <reference path=${quote(relativeFile(file, to))} />`)],
    String,
  );
}

/** `mentioned` are the modules that the file loads through its re-exports. */
export function printImports(file: FilePlan, sources: Iterable<ImportSource>, mentioned: From[]): string[] {
  const groups = byModule(sources, ({ from }) => from, file);
  const loaded = new Set([...groups.map(([from]) => from), ...mentioned].map((from) => specifierOf(from, file)));
  const bare = [
    ...file.directives.flatMap(({ kind, name }) => (kind === "import" ? [name] : [])),
    ...file.loads.flatMap((to) => (to.isScript ? [] : [specifierOf(to, file)])),
  ].filter((specifier) => !loaded.has(specifier) && !file.isScript);

  const named = groups.flatMap(([from, group]) => {
    // Only a type-only import may choose its resolution mode.
    const start = modeOf(from) ? "import type" : "import";
    const statements: string[] = [];
    const specifiers: string[] = [];
    for (const source of sortedByName(group, (one) => one.name ?? String(one.isRequired))) {
      const local = file.names.get(source)!;
      if (source.isRequired) statements.push(`import ${local} = require(${quote(specifierOf(from, file))});`);
      else if (source.name === undefined) statements.push(`${start} * as ${local} ${fromClause(from, file)}`);
      else if (source.name === "default") statements.push(`${start} ${local} ${fromClause(from, file)}`);
      else specifiers.push(source.name === local ? local : `${exportName(source.name)} as ${local}`);
    }
    const list = (items: string[]): string => `${start} ${braces(items)} ${fromClause(from, file)}`;
    return [
      ...statements.map((statement) => suppression(from) + statement),
      ...(specifiers.length > 0 ? statementsFor(from, list, specifiers) : []),
    ];
  });
  return [...sortedByName(unique(bare), String).map((specifier) => `import ${quote(specifier)};`), ...named];
}

export function printReExports(file: FilePlan, reExports: ReExport[], style: Style): string[] {
  const starred = file.base ? [{ module: file.base.file, isTypeOnly: false }] : file.stars;
  const stars = byModule<{ module: From; isTypeOnly: boolean }>(starred, ({ module }) => module, file).map(
    ([from, [star]]) => `${suppression(from)}export ${star!.isTypeOnly ? "type " : ""}* ${fromClause(from, file)}`,
  );
  const sorted = sortedByName(reExports, ({ name }) => name);
  const wholes = sorted
    .filter(({ source }) => source.name === undefined)
    .map(({ name, binding, source }) => {
      const start = `${printComments(binding, style)}${suppression(source.from)}export ${binding.isTypeOnly ? "type " : ""}`;
      return `${start}* as ${exportName(name)} ${fromClause(source.from, file)}`;
    });
  const named = sorted.filter(({ source }) => source.name !== undefined);
  const lists = byModule(named, ({ source }) => source.from, file).flatMap(([from, group]) => {
    const isTypeList = modeOf(from) !== undefined;
    const specifiers = group.map(({ name, binding, source }) =>
      exportSpecifier(exportName(source.name!), name, isTypeList ? { ...binding, isTypeOnly: false } : binding, style),
    );
    return statementsFor(
      from,
      (items) => `export ${isTypeList ? "type " : ""}${braces(items)} ${fromClause(from, file)}`,
      specifiers,
    );
  });
  return [...stars, ...wholes, ...lists];
}
