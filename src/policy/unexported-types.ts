/** Finds the types that consumers meet in a signature and cannot import. */
import type { Entity, Meanings } from "../model/api.js";
import { groupBy, unique } from "../util/collections.js";
import { plural } from "../util/text.js";
import type { Breach, Survey } from "./context.js";
import { namedBy, userOf, usesOf } from "./uses.js";

/** One breach for each type, at its first use. */
export function unexportedTypes(survey: Survey): Breach[] {
  const isType = (entity: Entity, meaning: Meanings): boolean =>
    survey.partsOf(entity, meaning).some(({ declaration: { kind } }) => kind !== "variable" && kind !== "function");
  const uses = usesOf(survey, {
    admits: () => true,
    starts: () => true,
    // A constant behind `typeof` is no type to export, but consumers do meet the types in it.
    enters: (entity, meaning) => !survey.isExported(entity) && !isType(entity, meaning),
  }).filter(({ reference }) => {
    const entity = namedBy(reference);
    return entity && !survey.isExported(entity) && isType(entity, reference.meaning);
  });
  return Array.from(
    groupBy(uses, ({ reference }) => namedBy(reference)!),
    ([entity, group]) => {
      const path = survey.pathOf(entity);
      const others = unique(group.map(({ spot }) => spot.path)).length - 1;
      const more = others === 0 ? "" : ` It is used in ${plural(others, "more place")}.`;
      const message = `${userOf(group[0]!)} uses the type ${path}, which no entry exports.${more}`;
      return { rule: "unexported-type", path, message, origin: group[0]!.spot.origin };
    },
  );
}
