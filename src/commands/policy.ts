/** The commands' way to the policies, whose code is loaded only when the settings have one. */
import { POLICIES, type PolicyConfig } from "../package/schema.js";
import type { PackageContext } from "../package/select.js";
import type { AcceptanceUse } from "../policy/overrule.js";
import type { Notice } from "../results.js";
import { groupBy } from "../util/collections.js";

export async function withPolicy(packageContext: PackageContext): Promise<PackageContext> {
  const keys = Object.keys(POLICIES) as (keyof PolicyConfig)[];
  if (keys.every((key) => packageContext.settings[key] === undefined)) return packageContext;
  const { Policy } = await import("../policy/policy.js");
  return { ...packageContext, policy: new Policy(packageContext.pkg.name, packageContext.settings) };
}

/** The packages of a workspace share the root's acceptances, and a match in one of them is enough. */
export function unusedAcceptances(results: { acceptances?: AcceptanceUse[] }[]): Notice[] {
  const uses = groupBy(
    results.flatMap(({ acceptances = [] }) => acceptances),
    ({ id }) => id,
  );
  return [...uses.values()].flatMap((group) =>
    group.some(({ isUsed }) => isUsed) ? [] : { ...group[0]!.warning, ...(group.length > 1 && { package: "" }) },
  );
}
