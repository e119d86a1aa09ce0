/** Pairs each guarded package with what would be published of it: its own folder, another folder, or an archive. */
import fs from "node:fs";
import { packedFilesOf } from "../../baseline/npm/packed-files.js";
import { publishedSettings, unpackPackage } from "../../baseline/npm/published.js";
import type { Scratch } from "../../baseline/scratch.js";
import { parseSpec } from "../../baseline/spec.js";
import { ApiGuardError } from "../../errors.js";
import { readGoldens } from "../../project/golden/store.js";
import { type Package, readablePackage, readPackage } from "../../project/package/manifest.js";
import { publishDirectoryOf } from "../../project/package/packing.js";
import { type PackageContext, type Selected, selectPackages } from "../../project/package/select.js";
import { ShippedModules } from "../../read/shipped/modules.js";
import { promisedFiles, subpathsToLoad } from "../../read/shipped/promised-files.js";
import { isCode, isJavaScript } from "../../util/extensions.js";
import { ancestors, isFolder, isInside, packageDirOf } from "../../util/files.js";
import { suggest } from "../../util/suggest.js";
import { quote } from "../../util/text.js";
import type { BaseContext } from "../run/context.js";

export interface VerifyContext extends BaseContext {
  scratch: Scratch;
}

export interface Build extends Selected {
  /** What was named in place of the package's own folder. */
  packed?: Package;
}

export class NoBuildError extends ApiGuardError {
  constructor({ file }: Package, missing: string) {
    super(
      "entry",
      `There is no build to verify: ${quote(missing)} is not there. Build the package first. If the build writes a package of its own, name that folder.`,
      { file },
    );
  }
}

export async function buildsAt(command: VerifyContext, operand: string): Promise<Build[]> {
  const select = async (dir: string): Promise<Selected[]> =>
    (await selectPackages({ ...command.selection, dirs: [dir] })).packages;
  const spec = /^(?:git|npm):/.test(operand) ? undefined : parseSpec(operand, command.cwd);
  if (spec?.kind === "tarball") {
    const packed = unpackPackage(spec.path, command.scratch.folder());
    const packages = await select(command.cwd);
    const own = packages.find(({ name }) => name === packed.name);
    const names = packages.map(({ name }) => name);
    if (!own)
      throw new ApiGuardError(
        "usage",
        `No package here is called ${quote(packed.name)}. ${suggest(packed.name, names)}`,
      );
    const moved = besideDependencies(command.scratch, packed, own.dir);
    command.scratch.label(moved.dir, command.shown(spec.path));
    return [{ ...own, isMember: false, packed: moved }];
  }
  if (spec?.kind !== "folder")
    throw new ApiGuardError(
      "usage",
      `${quote(operand)} is neither a folder nor an archive. Name one, or leave it out.`,
    );
  // A build may write a whole package, with a package.json of its own.
  const packages = await select(spec.path);
  const packed = readablePackage(spec.path);
  const isBuilt =
    packed && spec.path !== command.cwd && readGoldens(packages[0]!.load().settings.goldenDir).length === 0;
  const others = isBuilt && packageDirOf(command.cwd) === command.cwd ? await select(command.cwd) : [];
  const own = others.find(({ name, dir }) => name === packed!.name && dir !== spec.path);
  return own ? [{ ...own, isMember: false, packed: packed! }] : packages;
}

/** Moves an unpacked archive below links to each `node_modules` that the package's own folder sees. */
function besideDependencies(scratch: Scratch, packed: Package, packageDir: string): Package {
  let dir = scratch.folder();
  for (const installed of ancestors(packageDir)
    .reverse()
    .map((one) => `${one}/node_modules`)
    .filter(isFolder)) {
    fs.symlinkSync(installed, `${dir}/node_modules`, "junction");
    fs.mkdirSync((dir += "/in"));
  }
  fs.renameSync(packed.dir, (dir += "/package"));
  return { ...packed, dir, file: `${dir}/package.json` };
}

/** The package as it would be published, with the list of its files. */
export async function openBuild(command: VerifyContext, build: Build, own: PackageContext): Promise<PackageContext> {
  let pkg = build.packed ?? inPublishDirectory(own.pkg);
  if (!pkg.packed) {
    refuseUnbuilt(pkg);
    pkg = { ...pkg, packed: await packedFilesOf(command.scratch, pkg) };
  }
  // What the build did not inline is an import for consumers.
  const settings = { ...publishedSettings(pkg, own.settings), inline: [] };
  return { pkg, settings, workspace: isInside(own.workspace?.root ?? pkg.dir, pkg.dir) ? own.workspace : undefined };
}

function inPublishDirectory(pkg: Package): Package {
  const dir = publishDirectoryOf(pkg);
  if (dir === undefined) return pkg;
  if (readablePackage(dir)) return readPackage(dir);
  throw new NoBuildError(pkg, `${dir.slice(pkg.dir.length + 1)}/package.json`);
}

/** Declarations may be hand-written, so the JavaScript tells whether there is a build, if there is any. */
function refuseUnbuilt(pkg: Package): void {
  const modules = new ShippedModules(pkg);
  const promised = promisedFiles(modules, subpathsToLoad(modules, []))
    .filter(({ file, field }) => isCode(file) && field !== "bin")
    .map(({ file }) => file);
  const telling = promised.some(isJavaScript) ? promised.filter(isJavaScript) : promised;
  if (telling.length > 0 && !telling.some((file) => modules.files.has(file))) throw new NoBuildError(pkg, telling[0]!);
}
