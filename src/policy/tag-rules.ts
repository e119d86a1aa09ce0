/** Required and banned doc tags. */
import { Meaning } from "../model/api.js";
import type { Origin, Tagged } from "../model/nodes.js";
import type { PolicyConfig, TagRule } from "../project/package/schema.js";
import { groupBy } from "../util/collections.js";
import type { RawViolation, PolicyContext } from "./context.js";
import { type Export, exportsOf, hasTag, taggablesOf } from "./exports.js";
import { taggableNodesIn } from "./taggable-nodes.js";

/** The graph has tags without their `@`. */
export function tagNames(written: readonly string[] = []): string[] {
  return written.map((tag) => tag.slice(1));
}

function missing(kind: string, path: string, origin: Origin, required: string[]): RawViolation {
  const wanted = required.length === 1 ? `the tag ${required[0]}` : `one of the tags ${required.join(", ")}`;
  return { rule: "missing-tag", path, origin, message: `The ${kind} ${path} needs ${wanted}.` };
}

function banned(kind: string, path: string, { tags, origin }: Tagged, ban: string[]): RawViolation[] {
  const found = ban.filter((tag) => tags.includes(tag.slice(1)));
  const message = `The ${kind} ${path} may not have the tag ${found.join(" or ")}.`;
  return found.length === 0 ? [] : [{ rule: "banned-tag", path, origin, message }];
}

function exportViolations({ roots }: PolicyContext, { require = [], ban = [] }: TagRule): RawViolation[] {
  const wanted = tagNames(require);
  const lacksTag = (one: Export): boolean => !taggablesOf(one).some((tagged) => hasTag(tagged, wanted));
  // A namespace's tag covers its members. A file has no comment to put one in, so there each member needs its own.
  const untagged = (wanted.length === 0 ? [] : exportsOf(roots, lacksTag)).flatMap(({ symbol, path }) => {
    const declaration = symbol?.parts[0] ?? (symbol?.name ? symbol.namespace : undefined);
    return declaration ? missing("export", path, declaration.origin, require) : [];
  });
  const tagged = exportsOf(roots).flatMap((one) =>
    taggablesOf(one).flatMap((at) => banned("export", one.path, at, ban)),
  );
  // A declaration that has several names is reported once.
  return [untagged, tagged].flatMap((all) =>
    Array.from(groupBy(all, ({ origin }) => origin).values(), ([first]) => first!),
  );
}

function innerViolations(
  context: PolicyContext,
  kind: "member" | "parameter",
  { require = [], ban = [] }: TagRule,
): RawViolation[] {
  const wanted = tagNames(require);
  return [...context.reached.keys()].flatMap((symbol) => {
    const all = context.taggableNodesOf(symbol, Meaning.All).flatMap((taggable) => taggableNodesIn(taggable));
    const taggables = all.filter((taggable) => taggable.kind === kind);
    const untagged = [...groupBy(taggables, ({ path }) => path).values()].filter(
      (sameNamed) => wanted.length > 0 && !sameNamed.some((taggable) => hasTag(taggable, wanted)),
    );
    return [
      ...untagged.map(([first]) => missing(kind, first!.path, first!.origin, require)),
      ...taggables.flatMap((taggable) => banned(kind, taggable.path, taggable, ban)),
    ];
  });
}

export function tagViolations(
  context: PolicyContext,
  { exports, members, parameters }: PolicyConfig["tags"] = {},
): RawViolation[] {
  return [
    ...(exports ? exportViolations(context, exports) : []),
    ...(members ? innerViolations(context, "member", members) : []),
    ...(parameters ? innerViolations(context, "parameter", parameters) : []),
  ];
}
