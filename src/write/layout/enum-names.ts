/**
 * Finds the enums that must not be renamed. The compiler lets one enum pass for another of the same name and members, so
 * calling two enums `Status` by different names breaks calls, and calling two others by one name allows new ones.
 */
import { type ApiSymbol, ofKind } from "../../model/api.js";
import type { EnumMember } from "../../model/nodes.js";
import type { Reach } from "../../model/reach.js";
import { groupBy } from "../../util/collections.js";

function enumMembersOf({ parts }: ApiSymbol): EnumMember[] {
  return ofKind(parts, "enum").flatMap(({ declaration }) => declaration.members);
}

/** Whether `outer` has every member of `inner`. A value that is computed at run time matches any other. */
function isWithin(inner: ApiSymbol, outer: ApiSymbol): boolean {
  const values = new Map(enumMembersOf(outer).map(({ name, value }) => [name, value]));
  return enumMembersOf(inner).every(
    ({ name, value }) => values.has(name) && (value === undefined || (values.get(name) ?? value) === value),
  );
}

/** The renamed enums that would gain or lose a namesake under the names that `nameOf` gives. */
export function misnamedEnums({ symbols }: Reach, nameOf: (symbol: ApiSymbol) => string): ApiSymbol[] {
  const enums = [...symbols.keys()].filter(({ parts }) =>
    parts.some(({ declaration }) => declaration.kind === "enum" && !declaration.isConst),
  );
  const [byOwnName, byNewName] = [groupBy(enums, ({ name }) => name), groupBy(enums, nameOf)];
  return enums.filter(
    (one) =>
      nameOf(one) !== one.name &&
      [...byOwnName.get(one.name)!, ...byNewName.get(nameOf(one))!].some(
        (other) =>
          (other.name === one.name) !== (nameOf(other) === nameOf(one)) &&
          (isWithin(one, other) || isWithin(other, one)),
      ),
  );
}
