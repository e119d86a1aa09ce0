/** Required and banned doc tags. */
import type { PolicyConfig, TagRule } from "../package/schema.js";
import { Meaning } from "../model/api.js";
import type { Origin, Tagged } from "../model/nodes.js";
import { groupBy } from "../util/collections.js";
import { type Export, exportsOf, hasTag, taggablesOf } from "./exports.js";
import { spotsIn } from "./taggable-nodes.js";
import type { Breach, Survey } from "./context.js";

/** The graph has tags without their `@`. */
export function tagNames(written: readonly string[] = []): string[] {
  return written.map((tag) => tag.slice(1));
}

function missing(kind: string, path: string, origin: Origin, required: string[]): Breach {
  const wanted = required.length === 1 ? `the tag ${required[0]}` : `one of the tags ${required.join(", ")}`;
  return { rule: "missing-tag", path, origin, message: `The ${kind} ${path} needs ${wanted}.` };
}

function banned(kind: string, path: string, { tags, origin }: Tagged, ban: string[]): Breach[] {
  const found = ban.filter((tag) => tags.includes(tag.slice(1)));
  const message = `The ${kind} ${path} may not have the tag ${found.join(" or ")}.`;
  return found.length === 0 ? [] : [{ rule: "banned-tag", path, origin, message }];
}

function exportBreaches({ roots }: Survey, { require = [], ban = [] }: TagRule): Breach[] {
  const wanted = tagNames(require);
  const lacksTag = (one: Export): boolean => !taggablesOf(one).some((tagged) => hasTag(tagged, wanted));
  // A namespace's tag covers its members. A file has no comment to put one in, so there each member needs its own.
  const untagged = (wanted.length === 0 ? [] : exportsOf(roots, lacksTag)).flatMap(({ entity, path }) => {
    const declaration = entity?.parts[0] ?? (entity?.name ? entity.namespace : undefined);
    return declaration ? missing("export", path, declaration.origin, require) : [];
  });
  const tagged = exportsOf(roots).flatMap((one) =>
    taggablesOf(one).flatMap((at) => banned("export", one.path, at, ban)),
  );
  // A declaration that has several names is mended once.
  return [untagged, tagged].flatMap((all) =>
    Array.from(groupBy(all, ({ origin }) => origin).values(), ([first]) => first!),
  );
}

function innerBreaches(survey: Survey, kind: "member" | "parameter", { require = [], ban = [] }: TagRule): Breach[] {
  const wanted = tagNames(require);
  return [...survey.reached.keys()].flatMap((entity) => {
    const all = survey.spotsOf(entity, Meaning.All).flatMap((spot) => spotsIn(spot));
    const spots = all.filter((spot) => spot.kind === kind);
    const untagged = [...groupBy(spots, ({ path }) => path).values()].filter(
      (namesakes) => wanted.length > 0 && !namesakes.some((spot) => hasTag(spot, wanted)),
    );
    return [
      ...untagged.map(([first]) => missing(kind, first!.path, first!.origin, require)),
      ...spots.flatMap((spot) => banned(kind, spot.path, spot, ban)),
    ];
  });
}

export function tagBreaches(survey: Survey, { exports, members, parameters }: PolicyConfig["tags"] = {}): Breach[] {
  return [
    ...(exports ? exportBreaches(survey, exports) : []),
    ...(members ? innerBreaches(survey, "member", members) : []),
    ...(parameters ? innerBreaches(survey, "parameter", parameters) : []),
  ];
}
