/** Renders the promised files, and the files that they share. */
import { ApiGuardError } from "../../errors.js";
import {
  type ApiSymbol,
  type DeclarationPart,
  type Entry,
  EXPORT_EQUALS,
  membersOf,
  ofKind,
  symbolOf,
} from "../../model/api.js";
import { reach } from "../../model/reach.js";
import { withBundleMark } from "../../util/bundle-mark.js";
import { groupBy } from "../../util/collections.js";
import { docText, tagsIn, triviaCommentsOf } from "../../util/comments.js";
import { isDeclarationFile } from "../../util/extensions.js";
import { readText } from "../../util/files.js";
import { render } from "../print/render.js";
import { type Origins, originsIn } from "./origins.js";
import type { PromisedFile } from "./promised-files.js";

export interface BundleFile {
  path: string;
  text: string;
  origins: Origins;
  /** The classes, interfaces and enums in it that no entry exports. */
  nonExportedTypes: string[];
}

const HEADER_TAGS = ["packageDocumentation", "module", "file", "fileoverview", "license", "preserve"];

/** The package's doc comment and its licence. They are taken from the source, since the compiler drops them with an import. */
function headerOf(file: string): string {
  const text = readText(file).replace(/^#!.*/, "");
  const isHeader = (comment: string): boolean =>
    comment.startsWith("/*!") || (comment.startsWith("/*") && tagsIn(comment).some((tag) => HEADER_TAGS.includes(tag)));
  return triviaCommentsOf(text, 0).filter(isHeader).map(docText).join("\n");
}

/**
 * The sets of entries that share their declarations. A module that is built in both formats is two modules at run time
 * too, and each format imports its own types of a dependency. So formats only share if no module has both.
 */
function sharingSets(entries: Entry[], isEsModule: (entry: Entry) => boolean): Entry[][] {
  const [first = [], second = []] = groupBy(entries, isEsModule).values();
  if (second.length === 0) return [first];
  const modules = new Set(first.map(({ symbol }) => symbol));
  if (second.some(({ symbol }) => modules.has(symbol))) return [first, second];
  const { symbols } = reach(first);
  return [...reach(second).symbols.keys()].some((symbol) => symbols.has(symbol)) ? [entries] : [first, second];
}

export function renderBundle(
  promised: PromisedFile[],
  entryOf: (file: PromisedFile) => Entry,
  extraTags: readonly string[],
): BundleFile[] {
  const distinct = Array.from(
    groupBy(promised, ({ path }) => path).values(),
    (same) => same.find(({ isEntry }) => isEntry) ?? same[0]!,
  );
  const files = new Map(
    distinct.map((file): [Entry, PromisedFile] => [
      { ...entryOf(file), subpath: file.subpath, conditions: file.conditions },
      file,
    ]),
  );
  for (const [{ symbol }, { isEsModule, path, source }] of files) {
    if (!isEsModule || isDeclarationFile(source.file) || !membersOf(symbol).has(EXPORT_EQUALS)) continue;
    const message = `This entry has "export =", which the ES module ${path} cannot have. Give that format an entry of its own.`;
    throw new ApiGuardError("entry", message, { file: source.file });
  }
  const options = {
    pathOf: (entry: Entry): string => files.get(entry)!.path,
    isEsModule: (entry: Entry): boolean => files.get(entry)!.isEsModule,
    hasOpenFolder: (entry: Entry): boolean => files.get(entry)!.hasOpenFolder,
    headerOf: (entry: Entry): string => headerOf(files.get(entry)!.source.file),
  };
  const rendered = sharingSets([...files.keys()], options.isEsModule).flatMap((entries) =>
    render(entries, extraTags, options),
  );
  const onlyExtended = onlyExtendedIn(rendered.flatMap(({ plan }) => plan.declarations.flatMap(({ parts }) => parts)));
  return rendered.map(({ path, body, plan, nonExported }) => ({
    path,
    text: withBundleMark(body === "" ? "" : `${body}\n\n`),
    origins: originsIn(plan),
    nonExportedTypes: nonExported
      .filter(
        ({ symbol, parts }) => ofKind(parts, "class", "interface", "enum").length > 0 && !onlyExtended.has(symbol),
      )
      .map(({ symbol, name }) => symbol.name || name),
  }));
}

/** The types that are named only as the base of another. Consumers never get a value of such a type. */
function onlyExtendedIn(parts: DeclarationPart[]): Set<ApiSymbol | undefined> {
  const bases = new Set(
    parts
      .flatMap(({ declaration }) => ("extends" in declaration ? declaration.extends : []))
      .flatMap((type) => (type.kind === "reference" ? type.reference : [])),
  );
  const symbols = new Set(Array.from(bases, ({ target }) => symbolOf(target)));
  for (const reference of parts.flatMap(({ references }) => references))
    if (!bases.has(reference)) symbols.delete(symbolOf(reference.target));
  return symbols;
}
