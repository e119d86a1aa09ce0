/** Finds the declaration files that package.json promises, and the entry that each is written from. */
import path from "node:path";
import { version as compilerVersion } from "typescript";
import { ApiGuardError } from "../../errors.js";
import type { EntryId } from "../../model/api.js";
import type { EntryFile } from "../../project/entries/entries.js";
import { customConditionsOf, targetsOf } from "../../project/package/exports-map.js";
import { stringsIn } from "../../project/package/json.js";
import type { Package } from "../../project/package/manifest.js";
import { placeOfKey } from "../../project/package/manifest-lines.js";
import { isInForeignFolder, packedBy, shippedDirOf } from "../../project/package/packing.js";
import type { PackageContext } from "../../project/package/select.js";
import type { Projects } from "../../project/tsconfig/projects.js";
import { joinPath, resolveNode10 } from "../../read/contract/resolution/node10.js";
import { type DeclaredEntry, PublishedFiles } from "../../read/contract/resolution/published-files.js";
import { declaredEntries, formatOf } from "../../read/contract/resolution/read.js";
import { hasExports } from "../../read/contract/resolution/targets.js";
import { groupBy } from "../../util/collections.js";
import {
  declarationFileOf,
  formatLetterOf,
  isCode,
  isDeclarationFile,
  isTypeScriptSource,
  javaScriptFileOf,
  sharedFileName,
  stemOf,
} from "../../util/extensions.js";
import { realPath, relativePath } from "../../util/files.js";
import { matchPattern } from "../../util/star-patterns.js";
import { quote } from "../../util/text.js";

export interface PromisedFile extends EntryId {
  /** Relative to the folder that is published. */
  path: string;
  source: EntryFile;
  isEsModule: boolean;
  /** Whether a shared file beside it is published, and consumers can import it by its path. */
  hasOpenFolder: boolean;
  /** False for a file that only a resolver without `exports` finds. */
  isEntry: boolean;
  /** package.json names no declaration file for it, so the path only serves for `--out-dir`. */
  isMadeUp: boolean;
}

type Target = Pick<PromisedFile, "conditions" | "path" | "source">;

/** The file for each list of conditions under which `exports` leads somewhere else than without it. */
function exportedTargets(
  { value, isFromSource }: DeclaredEntry,
  variants: EntryFile[],
  isRead: (target: string, source: EntryFile) => boolean,
): Target[] {
  const targetUnder = (custom: string[], mode: string): Target[] => {
    const conditions = mode === "require" ? [...custom, mode] : custom;
    const source = variants.find((one) => one.conditions.join() === conditions.join()) ?? variants[0]!;
    const all = targetsOf(value, [...custom, mode]).filter(isCode);
    // The compiler goes on past JavaScript without declarations, so a `types` that comes late still counts.
    const isFound = (one: string): boolean => isRead(one, source) || (isFromSource && isDeclarationFile(one));
    const target = all.find(isFound) ?? all.find(isDeclarationFile) ?? all[0];
    return target === undefined || isTypeScriptSource(target)
      ? []
      : [{ conditions, path: joinPath(declarationFileOf(target)), source }];
  };
  const inBothModes = (custom: string[]): Target[] =>
    ["import", "require"].flatMap((mode) => targetUnder(custom, mode));
  const pathsOf = (targets: Target[]): string => targets.map((target) => target.path).join();
  const plain = inBothModes([]);
  const customs = customConditionsOf(value).map(inBothModes);
  const [first, ...others] = [...plain, ...customs.filter((targets) => pathsOf(targets) !== pathsOf(plain)).flat()];
  return first ? [{ ...first, conditions: [] }, ...(others.every((one) => one.path === first.path) ? [] : others)] : [];
}

/** A path without an extension stands for `name.d.ts` or `name/index.d.ts`. The second will do if `exports` has it. */
function leadsToIndex(files: PublishedFiles, subpath: string, legacy: string, exported: Target[]): boolean {
  const has = (file: string): boolean => exported.some((one) => one.path === file);
  const found = resolveNode10({ has, manifestIn: files.manifestIn }, subpath, compilerVersion);
  return found === `${stemOf(legacy)}/index.d.ts`;
}

/** Returns a test of whether consumers can import a file by its path. */
function openFileTest(pkg: Package): (file: string) => boolean {
  const isPacked = packedBy(pkg);
  const patterns = stringsIn(pkg.published.exports).filter((target) => target.includes("*"));
  const isExported = (file: string): boolean =>
    patterns.some((pattern) => [file, javaScriptFileOf(file)].some((one) => matchPattern(pattern, `./${one}`)));
  return (file) => isPacked(file) && (!hasExports(pkg) || isExported(file));
}

export function promisedFiles(
  packageContext: PackageContext,
  projects: Projects,
  entryFiles: EntryFile[],
): PromisedFile[] {
  const { pkg } = packageContext;
  const entries = declaredEntries(packageContext, entryFiles);
  const files = new PublishedFiles(pkg, projects, entries);
  const bySubpath = groupBy(entryFiles, ({ subpath }) => subpath);
  const shippedDir = shippedDirOf(pkg);
  const isOpen = openFileTest(pkg);
  const isRead = (target: string, { file }: EntryFile): boolean =>
    isDeclarationFile(file) && realPath(`${shippedDir}/${declarationFileOf(target)}`) === file;

  const promised = entries.flatMap((entry): PromisedFile[] => {
    const { subpath } = entry;
    const variants = bySubpath.get(subpath)!;
    const describe = (target: Target, isEntry: boolean, isMadeUp: boolean = false): PromisedFile => ({
      ...target,
      subpath,
      isEsModule: formatOf(files, target.path) === "ES module",
      hasOpenFolder: isOpen(path.posix.join(target.path, "..", sharedFileName("hash", formatLetterOf(target.path)))),
      isEntry,
      isMadeUp,
    });
    const exported = exportedTargets(entry, variants, isRead);
    const found = resolveNode10(files, subpath, compilerVersion);
    const legacy = found !== undefined && isDeclarationFile(found) ? found : undefined;
    if (exported.length === 0) {
      const [source] = variants as [EntryFile];
      const own =
        isDeclarationFile(source.file) && !entry.isFromSource ? relativePath(shippedDir, source.file) : legacy;
      const madeUp = `${subpath === "." ? "index" : joinPath(subpath)}.d.${formatLetterOf(source.file)}ts`;
      return [describe({ conditions: [], path: own ?? madeUp, source }, true, own === undefined)];
    }
    const isNew =
      legacy !== undefined &&
      entry.isFromSource &&
      !files.isHandWritten(legacy) &&
      !exported.some((one) => one.path === legacy) &&
      !leadsToIndex(files, subpath, legacy, exported);
    const sameFormat =
      exported.find((one) => isNew && formatOf(files, one.path) === formatOf(files, legacy)) ?? exported[0]!;
    return [
      ...exported.map((target) => describe(target, true)),
      ...(isNew ? [describe({ conditions: ["types"], path: legacy, source: sameFormat.source }, false)] : []),
    ];
  });

  for (const [file, [first, ...others]] of groupBy(promised, (one) => one.path)) {
    const rival = others.find(({ source, isEntry }) => isEntry && source.file !== first!.source.file);
    const cause =
      file.startsWith("../") || path.isAbsolute(file) || isInForeignFolder(file)
        ? "which is no place for the package's own files"
        : rival && first!.isEntry && `and so does ${quote(rival.subpath)}, from another source`;
    if (!cause) continue;
    const message = `The entry ${quote(first!.subpath)} has its types in ${quote(file)}, ${cause}. Correct package.json.`;
    throw new ApiGuardError("entry", message, placeOfKey(pkg, first!.subpath));
  }
  return promised;
}
