/** What a dependency's range in package.json becomes once the package is published. */
import { objectField, stringField } from "./manifest.js";
import type { Workspace } from "./workspace.js";

/** Returns undefined for a member of the same workspace, because each release rewrites that range. */
export function publishedRange(name: string, written: string, workspace: Workspace | undefined): string | undefined {
  const isMember = written.startsWith("workspace:") || workspace?.members.some((member) => member.name === name);
  return isMember ? undefined : rangeBehind(name, written, workspace);
}

/** Looks through `catalog:` and `npm:name@`. */
export function rangeBehind(name: string, written: string, workspace: Workspace | undefined): string {
  const catalog = /^catalog:(.*)$/.exec(written)?.[1]?.trim();
  const listed =
    catalog === undefined ? undefined : stringField(objectField(workspace?.catalogs ?? {}, catalog || "default"), name);
  return (listed ?? written).replace(/^npm:(?:@?[^@]+@)?/, "").trim() || "*";
}
