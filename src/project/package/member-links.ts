/** Finds the member of the workspace that a dependency stands for, under whatever name. */
import { realPath, resolvePath } from "../../util/files.js";
import { installedPackage } from "./installed.js";
import { dependenciesOf, type Package } from "./manifest.js";
import type { Workspace } from "./workspace.js";

function memberBehind(pkg: Package, name: string, range: string, { root, members }: Workspace): Package | undefined {
  const named = (wanted: string): Package | undefined => members.findLast((one) => one.name === wanted);
  const at = (dir: string | undefined): Package | undefined => members.find((one) => one.dir === dir);
  const [, protocol, rest = ""] = /^(workspace|file|link|portal|npm):(.*)$/s.exec(range) ?? [];
  const alias = /^(@?[^@./][^@]*)@/.exec(rest)?.[1];
  // Whether `npm:` leads to a member or to the registry depends on the package manager and its settings.
  if (protocol === "npm" && alias && alias !== name) return at(installedPackage(pkg.dir, name)?.dir);
  if (protocol === "workspace" && alias) return named(alias);
  if (protocol === undefined || protocol === "npm") return named(name);
  // The path after `workspace:` starts at the package for pnpm, and at the root for Yarn.
  const bases = protocol === "workspace" && !rest.startsWith(".") ? [root] : [pkg.dir, root];
  return bases.map((base) => at(realPath(resolvePath(base, rest)))).find(Boolean) ?? named(name);
}

/** The members that a package depends on, each with the name by which it imports them. */
export function linkedMembers(pkg: Package, workspace: Workspace | undefined): { name: string; member: Package }[] {
  return Object.entries(dependenciesOf(pkg)).flatMap(([name, range]) => {
    const member = workspace && memberBehind(pkg, name, String(range), workspace);
    return member ? { name, member } : [];
  });
}
