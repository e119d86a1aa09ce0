/** A package or a workspace on disk as one side of `diff`. */
import { foreignManifestError } from "../project/package/members.js";
import { type PackageContext, type Selected, selectPackages } from "../project/package/select.js";
import { findWorkspace } from "../project/package/workspace.js";
import { isFile, resolvePath } from "../util/files.js";
import { goldenSide } from "./loose-side.js";
import type { PackageSnapshot, Side, SideContext, UnopenedVersion } from "./sides.js";

export async function isWorkspaceRoot(dir: string): Promise<boolean> {
  return (await findWorkspace(dir))?.root === dir;
}

export function packagesIn(
  command: SideContext,
  dir: string,
  open: (packageContext: PackageContext) => Promise<PackageSnapshot>,
): Side["select"] {
  const versionOf = (selected: Selected): UnopenedVersion => ({
    name: selected.name,
    dir: selected.dir,
    isMember: selected.isMember,
    hasOwnSettings: true,
    open: () => open(selected.load()),
  });
  return async (filter) => {
    const { packages, passedOver } = await selectPackages({ ...command.selection, dirs: [dir], filter });
    const waiting = command.awaitingUpdate(packages);
    const unreadable = passedOver.filter(({ isUnreadable }) => isUnreadable);
    return [
      ...packages.map((one) => ({ ...versionOf(one), awaitsUpdate: waiting.includes(one) })),
      ...unreadable.map((one) => ({ ...versionOf(one), skipped: one.reason })),
    ];
  };
}

export async function folderSide(command: SideContext, dir: string): Promise<Side> {
  const isWorkspace = await isWorkspaceRoot(dir);
  if (!isWorkspace && !isFile(`${dir}/package.json`)) return goldenSide(command, dir);
  const select = packagesIn(command, dir, (packageContext) => Promise.resolve({ packageContext }));
  const unreadable: Side["unreadable"] = (other) => {
    const place = other.dir === undefined ? undefined : command.scratch.locate(other.dir);
    const error = place && foreignManifestError(resolvePath(command.cwd, place.file));
    return error && { ...other, open: () => Promise.reject(error) };
  };
  return { scope: isWorkspace ? "whole" : "package", isFiltered: true, select, unreadable };
}
