/**
 * Lays Yarn's packages out in made-up `node_modules` folders, as pnpm does on the disk. Each installed package gets a
 * folder in a store, with links to its dependencies beside it. Each workspace gets a `node_modules` of links.
 *
 *     node_modules/zod                                 a link to the next
 *     node_modules/.pnp/zod@1a2b3c4d/node_modules/zod  the files in Yarn's zip
 */
import { createHash } from "node:crypto";
import path from "node:path";
import { memoize } from "../collections.js";
import type { PnpPackage, PnpState } from "./state.js";

export type LayoutNode =
  { kind: "folder"; names: Set<string> } | { kind: "link"; target: string } | { kind: "package"; location: string };

/** By real path. */
export type Layout = Map<string, LayoutNode>;

export function layOut(root: string, { packages, fallbacks }: PnpState): Layout {
  const layout: Layout = new Map();
  const store = `${root}/node_modules/.pnp`;
  /** Makes up the folders between `owner`, which exists, and the node. The first node for a path stays. */
  const add = (owner: string, file: string, node: LayoutNode): void => {
    if (file === owner || layout.has(file)) return;
    layout.set(file, node);
    const dir = path.posix.dirname(file);
    add(owner, dir, { kind: "folder", names: new Set() });
    const parent = layout.get(dir);
    if (parent?.kind === "folder") parent.names.add(path.posix.basename(file));
  };
  // A zip and an unplugged package have their files in a `node_modules`. A workspace, `portal:` or `link:` has not.
  const isInstalled = ({ name, location }: PnpPackage): boolean => location.endsWith(`/node_modules/${name}`);
  const modulesOf = memoize((pkg: PnpPackage): string => {
    if (!isInstalled(pkg)) return `${pkg.location}/node_modules`;
    const hash = createHash("sha256").update(pkg.reference).digest("hex").slice(0, 12);
    return `${store}/${pkg.name.replace("/", "+")}@${hash}/node_modules`;
  });
  const dirOf = (pkg: PnpPackage): string => (isInstalled(pkg) ? `${modulesOf(pkg)}/${pkg.name}` : pkg.location);
  const link = (owner: string, modules: string, dependencies: Map<string, PnpPackage>): void => {
    for (const [name, pkg] of dependencies)
      if (dirOf(pkg) !== owner) add(owner, `${modules}/${name}`, { kind: "link", target: dirOf(pkg) });
  };

  // A workspace has one folder however many sets of peers it gets, and what it installs for itself comes first.
  for (const pkg of packages.toSorted((a, b) => Number(a.isVirtual) - Number(b.isVirtual))) {
    if (isInstalled(pkg)) add(root, dirOf(pkg), { kind: "package", location: pkg.location });
    link(isInstalled(pkg) ? root : pkg.location, modulesOf(pkg), pkg.dependencies);
  }
  link(root, `${store}/node_modules`, fallbacks);
  return layout;
}
