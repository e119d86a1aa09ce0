/**
 * The files of a package as it is published. Shipped declarations are looked up on disk. From source the build's
 * folders are never looked at, since they may be missing or stale: they hold what package.json promises.
 */
import path from "node:path";
import { isOutputFolder } from "../../../project/entries/conventions.js";
import { SourceLocator } from "../../../project/entries/source-locator.js";
import { isObject, type JsonObject, stringsIn } from "../../../project/package/json.js";
import { objectField, type Package, stringField } from "../../../project/package/manifest.js";
import { namesPublishDirectory, shippedDirOf } from "../../../project/package/packing.js";
import { buildScriptsOf, callsOnlyTsc } from "../../../project/package/scripts.js";
import type { Projects } from "../../../project/tsconfig/projects.js";
import { memoize } from "../../../util/collections.js";
import { declarationFileOf, isCode, isDeclarationFile, isJavaScript, stemOf } from "../../../util/extensions.js";
import { isFile, namesIn, readText } from "../../../util/files.js";
import { joinPath, type PackageFiles } from "./node10.js";
import { codeTargetOf, hasExports } from "./targets.js";

export interface DeclaredEntry {
  subpath: string;
  /** Its value in `exports`. */
  value: unknown;
  isFromSource: boolean;
}

const FORMAT_FOLDER = /^(?:.*\/)?(?:[^/]*[-_.])?(?:(cjs|commonjs|require)|esm?|mjs|module|import)\d*(?=\/)/;

export class PublishedFiles implements PackageFiles {
  /** The package.json files that were asked for and are there, by folder. */
  readonly manifests = new Map<string, JsonObject>();
  /** The folder in which files are looked up. */
  private readonly dir: string;
  /** Absent when no entry is read from source. */
  private readonly locator: SourceLocator | undefined;
  /** Whether the build writes a file, for each one that package.json says something about. */
  private readonly promised = new Map<string, boolean>();
  /** The `type` of each package.json that the build is taken to write, by folder. */
  private readonly builtTypes = new Map<string, string>();

  constructor(
    private readonly pkg: Package,
    private readonly projects: Projects,
    entries: readonly DeclaredEntry[],
  ) {
    this.manifests.set(".", pkg.published);
    const hasSource = entries.some(({ isFromSource }) => isFromSource);
    const shippedDir = shippedDirOf(pkg);
    const isShipped = ({ value }: DeclaredEntry): boolean =>
      [...stringsIn(value), ...this.legacyTargets(".", false)].some((target) =>
        isFile(`${shippedDir}/${declarationFileOf(target)}`),
      );
    this.dir = !hasSource && shippedDir !== pkg.dir && entries.some(isShipped) ? shippedDir : pkg.dir;
    if (!hasSource) return;
    this.locator = new SourceLocator(pkg, projects);
    const mayWriteManifests = buildScriptsOf(pkg).length === 0 || !callsOnlyTsc(pkg);
    for (const entry of entries) {
      this.promiseTargets(entry);
      if (mayWriteManifests && entry.isFromSource) this.assumeFormatFolders(entry.value);
    }
    this.readScriptedManifests();
  }

  private readonly namesIn = memoize((folder: string) => new Set(namesIn(`${this.dir}/${folder}`)));

  /** Goes by the folder's listing, which is faster for many files and minds their case on every disk. */
  private isOnDisk(file: string): boolean {
    if (this.pkg.packed && this.dir === this.pkg.dir) return this.pkg.packed.has(path.posix.normalize(file));
    return !file.startsWith("..") && this.namesIn(path.posix.dirname(file)).has(path.posix.basename(file).normalize());
  }

  private isInBuild(file: string): boolean {
    const [first = "", second] = file.split("/");
    if (this.locator === undefined || second === undefined || first === "src") return false;
    return isOutputFolder(first) || this.locator.isInBuild(file);
  }

  has(file: string): boolean {
    if (this.promised.get(file)) return true;
    if (this.locator === undefined) return this.isOnDisk(file);
    if (!isDeclarationFile(file)) return false;
    if (this.isOnDisk(file) && this.locator.isHandWritten(file)) return true;
    // `typesVersions` and stub folders may lead to output that no target names. A path such as `dist/dist/a` is a mistake.
    const [first, second] = file.split("/");
    if (this.promised.has(file) || !this.isInBuild(file) || first === second) return false;
    return this.locator.find(file, undefined) !== undefined;
  }

  isHandWritten(file: string): boolean {
    return this.locator?.isHandWritten(file) ?? false;
  }

  /** Whether Node finds the `index.js` that it loads when there is no `main`. */
  hasIndexScript(): boolean {
    return this.isOnDisk("index.js") || this.promised.get("index.d.ts") === true;
  }

  readonly manifestIn = memoize((folder: string): JsonObject | undefined => {
    const manifest = this.manifests.get(folder) ?? this.readManifest(folder);
    if (manifest) this.manifests.set(folder, manifest);
    return manifest;
  });

  private readManifest(folder: string): JsonObject | undefined {
    if (this.builtTypes.has(folder)) return { type: this.builtTypes.get(folder) };
    const file = `${folder}/package.json`;
    return this.isOnDisk(file) && !this.isInBuild(file) ? this.parseManifest(file) : undefined;
  }

  private parseManifest(file: string): JsonObject {
    const text = readText(`${this.dir}/${file}`);
    try {
      const manifest: unknown = JSON.parse(text);
      return isObject(manifest) ? manifest : {};
    } catch {
      // The compiler reads a broken package.json as an empty one.
      return {};
    }
  }

  /** The folder of the package.json whose `type` holds for a file. */
  readonly scopeOf = (file: string): string => {
    const folder = path.posix.dirname(file);
    return folder === "." || folder === "/" ? "." : this.manifestIn(folder) ? folder : this.scopeOf(folder);
  };

  /** Whether the file's format rests on a package.json that only the build would write. */
  isFormatAssumed(file: string): boolean {
    return this.builtTypes.has(this.scopeOf(file));
  }

  private promiseTargets({ subpath, value, isFromSource }: DeclaredEntry): void {
    const targets = [...stringsIn(value), ...this.legacyTargets(subpath, isFromSource)].map((target) =>
      joinPath(target),
    );
    const named = targets.filter(isDeclarationFile);
    // Where package.json says that the declarations are elsewhere, there are none beside the JavaScript.
    const isBuilt = (target: string): boolean =>
      named.length === 0 || named.some((one) => stemOf(one) === stemOf(target)) || this.isEmittedBeside(target);
    for (const target of targets.filter(isCode)) {
      const file = isJavaScript(target) ? declarationFileOf(target) : target;
      const isShipped = (): boolean =>
        this.isOnDisk(file) || (namesPublishDirectory(this.pkg) && isFile(`${shippedDirOf(this.pkg)}/${file}`));
      const isThere = isFromSource && isDeclarationFile(file) ? isBuilt(target) : isShipped();
      this.promised.set(file, isThere || this.promised.get(file) === true);
    }
  }

  /** What the fields from before `exports` promise for a subpath. */
  private legacyTargets(subpath: string, isFromSource: boolean): string[] {
    const { published } = this.pkg;
    const withExtension = (file: string, extension: string): string => {
      if (isCode(file)) return file;
      return isOutputFolder(path.posix.basename(file)) || joinPath(file) === "."
        ? `${file}/index${extension}`
        : file + extension;
    };
    if (subpath === ".") {
      const types = stringField(published, "typings") ?? stringField(published, "types");
      const main = stringField(published, "main") ?? (types || hasExports(this.pkg) ? undefined : "index.js");
      return [...(types ? [withExtension(types, ".d.ts")] : []), ...(main ? [withExtension(main, ".js")] : [])];
    }
    const name = joinPath(subpath);
    const mapped = Object.values(objectField(published, "typesVersions"))
      .flatMap((mappings) => (isObject(mappings) ? stringsIn(mappings[name]) : []))
      .map((file) => withExtension(file, ".d.ts"));
    // A build may write a stub for each subpath, which `files` then lists.
    const listed = stringsIn(published.files).some((file) => stemOf(joinPath(".", file)) === name);
    const isDeepImport = !hasExports(this.pkg) && mapped.length === 0;
    if (listed && isFromSource) this.promised.set(`${name}/index.d.ts`, true);
    return isDeepImport ? [isCode(name) ? name : `${name}.js`] : mapped;
  }

  private isEmittedBeside(target: string): boolean {
    return this.projects.all().some(({ options, outputDirs }) => {
      const emitsBoth = (options.declaration || options.composite) && !options.declarationDir;
      return emitsBoth && outputDirs.some((output) => `${this.pkg.dir}/${target}`.startsWith(`${output}/`));
    });
  }

  /** A build into `dist/cjs` and `dist/esm` only works if it writes a package.json into the one that `type` does not suit. */
  private assumeFormatFolders(value: unknown): void {
    const [imported, required] = ["import", "require"].map((mode) => codeTargetOf(value, ["node", mode]));
    if (imported === undefined || required === undefined || imported === required) return;
    const isModule = this.pkg.published.type === "module";
    const target = joinPath(isModule ? required : imported);
    const [folder, commonJsName] = FORMAT_FOLDER.exec(target) ?? [];
    if (folder && target.endsWith(".js") && Boolean(commonJsName) === isModule && this.isInBuild(target))
      this.builtTypes.set(folder, isModule ? "commonjs" : "module");
  }

  /** Finds commands such as `echo '{"type":"commonjs"}' > dist/types/package.json` and `cp cjs.json dist/package.json`. */
  private readScriptedManifests(): void {
    for (const command of stringsIn(this.pkg.manifest.scripts).flatMap((script) => script.split(/&&|;/))) {
      const [, type, folder] = /type\W+(module|commonjs)\b.*>\s*["']?([\w./-]+)\/package\.json/.exec(command) ?? [];
      if (type && folder) this.builtTypes.set(joinPath(folder), type);
      const [, from, to] = /\bcp\s+(?:-\w+\s+)*([\w./-]+)\s+([\w./-]+)\/package\.json(?!\S)/.exec(command) ?? [];
      if (from && to && joinPath(from) !== "package.json" && this.isOnDisk(joinPath(from)))
        this.builtTypes.set(joinPath(to), this.parseManifest(from).type === "module" ? "module" : "commonjs");
    }
  }
}
