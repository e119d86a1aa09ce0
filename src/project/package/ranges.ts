/** What a dependency's range in package.json becomes once the package is published. */
import { objectField, stringField } from "./manifest.js";
import type { Workspace } from "./workspace.js";

/**
 * Looks through `catalog:` and `npm:name@`. Returns undefined for a member of the same workspace, because each release
 * rewrites that range.
 */
export function publishedRange(name: string, written: string, workspace: Workspace | undefined): string | undefined {
  if (written.startsWith("workspace:") || workspace?.members.some((member) => member.name === name)) return undefined;
  const catalog = /^catalog:(.*)$/.exec(written)?.[1]?.trim();
  const listed =
    catalog === undefined ? undefined : stringField(objectField(workspace?.catalogs ?? {}, catalog || "default"), name);
  return (listed ?? written).replace(/^npm:(?:@?[^@]+@)?/, "").trim() || "*";
}
