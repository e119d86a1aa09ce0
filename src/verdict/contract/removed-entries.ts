/** Says more exactly why entries are gone, which takes both the types and the contract. */
import type { Api } from "../../model/api.js";
import { covers } from "../../read/contract/deep-imports.js";
import type { Change } from "../../results.js";
import { closedPatterns } from "./deep-imports.js";
import { changeOf, type ContractFinding } from "./finding.js";

/** An entry whose JavaScript is still there has only lost its declarations. */
function asUntyped({ package: name, entry: subpath, conditions, path, unlikely }: Change, newApi: Api): Change {
  const advice = "Its JavaScript is still there. To keep it working, publish its declarations too.";
  const finding: ContractFinding = {
    rule: "resolution-lost",
    path,
    entry: { subpath, conditions },
    detail: "no resolver finds its declarations",
    place: { subpath, fields: ["exports", "typings", "types", "main"] },
    impact: { breaks: "callers", whom: "TypeScript code that imports it", advice, unlikely },
  };
  return changeOf(name, finding, newApi.manifestFile);
}

/** The entries that go with a pattern such as `"./*"` have one cause, so they join its group. */
export function explainRemovedEntries(changes: Change[], oldApi: Api, newApi: Api): Change[] {
  const closed = closedPatterns(oldApi, newApi);
  const isClosed = ({ rule, entry }: Change): boolean =>
    rule === "entry-removed" && closed.some((pattern) => covers(pattern, entry));
  const explained = changes.map((change) =>
    change.rule === "entry-removed" && newApi.isUntypedAt?.(change.entry) ? asUntyped(change, newApi) : change,
  );
  if (!explained.some(isClosed)) return explained;
  const group = "deep-imports-closed";
  return explained.map((change) => (change.rule === group || isClosed(change) ? { ...change, group } : change));
}
