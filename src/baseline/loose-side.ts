/** A single file, or a folder of goldens, as one side of `diff`. Neither has a package.json. */
import { ApiGuardError } from "../errors.js";
import { readGoldens } from "../project/golden/store.js";
import { unusedGoldenDir } from "../project/package/config.js";
import { loosePackage } from "../project/package/manifest.js";
import type { PackageContext } from "../project/package/select.js";
import { isCode } from "../util/extensions.js";
import { packageDirOf, resolvePath } from "../util/files.js";
import { settingsFromOtherSide, type Side, type SideContext, singleSide } from "./sides.js";

function loosePackageContext(
  command: SideContext,
  place: string,
  dir: string,
  other: PackageContext | undefined,
): PackageContext {
  const pkg = loosePackage(place, dir);
  return { pkg, workspace: undefined, settings: settingsFromOtherSide(command, pkg, other) };
}

export function fileSide(command: SideContext, file: string): Side {
  if (!isCode(file)) {
    const message = "This is no golden, declaration file or .tgz archive. Name one of those, or a package's folder.";
    throw new ApiGuardError("usage", message, { file });
  }
  return singleSide("unnamed", command.shown(file), (other) => {
    const packageContext = loosePackageContext(command, file, packageDirOf(file) ?? resolvePath(file, ".."), other);
    const settings = {
      ...packageContext.settings,
      tsconfig: undefined,
      goldenDir: unusedGoldenDir(packageContext.pkg.dir),
    };
    return Promise.resolve({ packageContext: { ...packageContext, settings }, file, isLoose: true });
  });
}

export function goldenSide(command: SideContext, goldenDir: string): Side {
  const goldens = readGoldens(goldenDir);
  if (!goldens.some(({ entry }) => entry)) {
    const message = "This folder has neither a package.json nor goldens. Name a folder that has one of them.";
    throw new ApiGuardError("package", message, { file: goldenDir });
  }
  return singleSide("unnamed", command.shown(goldenDir), (other) => {
    const packageContext = loosePackageContext(command, goldenDir, packageDirOf(goldenDir) ?? command.cwd, other);
    const settings = { ...packageContext.settings, goldenDir };
    return Promise.resolve({ packageContext: { ...packageContext, settings }, goldens, isLoose: true });
  });
}
