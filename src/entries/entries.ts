/** A package's entry points, each with the file that its API is read from. */
import type { Projects } from "../tsconfig/projects.js";
import { ApiGuardError } from "../errors.js";
import { compareEntries, type EntryId } from "../model/api.js";
import { LIMITS } from "../limits.js";
import type { Notice } from "../results.js";
import { memoize, unique } from "../util/collections.js";
import {
  declarationFileOf,
  isCode,
  isDeclarationFile,
  isJavaScript,
  isTypeScriptSource,
  stemOf,
} from "../util/extensions.js";
import { isFile, isInside, realPath, relativePath, resolvePath } from "../util/files.js";
import { quote } from "../util/text.js";
import {
  bestPattern,
  customConditionsOf,
  fillPattern,
  matchPattern,
  subpathsOf,
  targetsOf,
} from "../package/exports-map.js";
import { isOutputFolder, SourceLocator } from "./source-locator.js";
import { legacySubpaths, stubsForOtherCompilers } from "./legacy-fields.js";
import { DENO_ADVICE, ENTRY_FIELDS, hasDenoConfig, type Package, stringField } from "../package/manifest.js";
import { placeOfKey } from "../package/manifest-lines.js";
import { namesPublishDirectory, packedBy, shippedDirOf } from "../package/packing.js";
import { angularSubpaths } from "./ng-packagr.js";
import { Wildcards } from "./wildcards.js";

export interface EntryFile extends EntryId {
  file: string;
  /** Set when the file is a guess: where the build writes the declarations that it is taken to be the source of. */
  guessedFor?: string;
}

export interface EntryOptions {
  from: "auto" | "source" | "types";
  goldenDir: string;
  /** The folder holds a published archive. */
  isPublished?: boolean;
  /** From the config: a file for a subpath, or `null` to drop it. */
  entries: Record<string, string | null>;
}

export interface FoundEntries {
  entries: EntryFile[];
  warnings: Notice[];
}

/** One subpath, with the `*` of its key filled in. */
interface Subpath {
  key: string;
  subpath: string;
  match: string | undefined;
  value: unknown;
}

type Traced = Pick<EntryFile, "file" | "guessedFor">;

const SOURCE_CONDITION = /(?:^|[^a-z])(?:source|src|development|dev|ts|typescript|workspace)(?:$|[^a-z])/i;

/** No entry of the package has types. In a workspace that is no reason to fail. */
export class UntypedPackageError extends ApiGuardError {
  constructor({ dir, file }: Package) {
    const advice = hasDenoConfig(dir) ? DENO_ADVICE : `Set "types" or "exports" here, or ${configHint(".")}`;
    super("entry", `No entry point has types. ${advice}`, { file });
  }
}

/** An installed package ships its source for source maps, and the compiler emits nothing from there. */
export function readsSource({ dir }: Package, from: EntryOptions["from"]): boolean {
  return from === "source" || (from === "auto" && !dir.includes("/node_modules/"));
}

export function findEntries(pkg: Package, options: EntryOptions, projects: Projects): FoundEntries {
  const finder = new EntryFinder(pkg, options, projects);
  // The order in which entries are loaded is the order in which their augmentations merge.
  const entries = finder
    .subpaths()
    .flatMap((subpath) => finder.variantsOf(subpath))
    .sort(compareEntries);
  if (entries.length === 0) throw finder.unbuilt ?? new UntypedPackageError(pkg);
  const inGolden = entries.find(({ file }) => isInside(options.goldenDir, file));
  if (inGolden) {
    const message =
      "This entry point is inside the golden folder. Give the goldens a folder of their own with --golden-dir.";
    throw new ApiGuardError("config", message, { file: inGolden.file });
  }
  const sources = entries.filter(({ file }) => !isDeclarationFile(file));
  for (const base of unique(sources.flatMap(({ file }) => projects.projectFor(file).missingBase ?? []))) {
    finder.warn(
      `The tsconfig extends ${quote(relativePath(pkg.dir, base))}, which is not generated yet, so usual options stand in for it. Generate it if it sets options that your API depends on.`,
    );
  }
  return { entries, warnings: finder.warnings };
}

export function configHint(subpath: string): string {
  return `name the source in api-guard.json: { "entries": { ${quote(subpath)}: "src/<file>.ts" } }`;
}

function declaredSubpaths(pkg: Package, manifest: Package["manifest"]): Map<string, unknown> {
  const { exports } = manifest;
  return exports === undefined || exports === null
    ? legacySubpaths(shippedDirOf(pkg), manifest)
    : subpathsOf(exports, pkg.file);
}

class EntryFinder {
  readonly warnings: Notice[] = [];
  unbuilt: ApiGuardError | undefined;
  private readonly locator: SourceLocator | undefined;
  private readonly shippedDir: string;
  private readonly wildcards: Wildcards;
  private readonly unpublished: Map<string, unknown>;
  private readonly wildcardSources = new Map<string, Map<string, string>>();

  constructor(
    private readonly pkg: Package,
    private readonly options: EntryOptions,
    private readonly projects: Projects,
  ) {
    this.locator = readsSource(pkg, options.from) ? new SourceLocator(pkg, projects) : undefined;
    this.shippedDir = shippedDirOf(pkg);
    const stubs = new Set(stubsForOtherCompilers(pkg.published).map((file) => resolvePath(this.shippedDir, file)));
    const isExcluded = (file: string): boolean =>
      isDeclarationFile(file) ? stubs.has(file) : this.locator !== undefined && projects.excludes(file);
    this.wildcards = new Wildcards(pkg.dir, this.shippedDir, options.goldenDir, isExcluded);
    this.unpublished = declaredSubpaths(pkg, pkg.manifest);
  }

  subpaths(): Subpath[] {
    const declared = declaredSubpaths(this.pkg, this.pkg.published);
    for (const [key, source] of this.locator ? angularSubpaths(this.pkg) : []) declared.set(key, source);
    for (const [key, file] of Object.entries(this.options.entries)) {
      if (file === null)
        for (const other of declared.keys()) if (matchPattern(key, other) !== undefined) declared.set(other, null);
    }
    for (const [key, file] of Object.entries(this.options.entries)) declared.set(key, file);

    const patterns = [...declared.keys()].filter((key) => key.includes("*"));
    const subpaths = [...declared].flatMap(([key, value]): Subpath[] => {
      if (key.endsWith("/")) return [];
      if (!key.includes("*")) return [{ key, subpath: key, match: undefined, value }];
      return this.matchesOf(key, value)
        .map((match) => ({ key, subpath: fillPattern(key, match), match, value }))
        .filter(({ subpath }) => !declared.has(subpath) && bestPattern(patterns, subpath) === key);
    });
    if (subpaths.length <= LIMITS.entries) return subpaths;
    const message = `The package has ${subpaths.length} entry points, past the limit of ${LIMITS.entries}. Drop some with "entries" in api-guard.json.`;
    throw new ApiGuardError("limit", message, { file: this.pkg.file });
  }

  private matchesOf(key: string, value: unknown): string[] {
    const everyCondition = ["import", "require", ...customConditionsOf(value).flat()];
    const isConfigured = Object.hasOwn(this.options.entries, key);
    // A pattern that maps the package or its build folder onto itself opens deep imports, which are no entry points.
    const opensFolder = stemOf(key) === "./*" || isOutputFolder(key.split("/")[1]!);
    const targets = unique(targetsOf(value, everyCondition)).filter((target) => target.includes("*"));
    if (!isConfigured && opensFolder && targets.includes(key)) return [];
    const locator = isConfigured ? undefined : this.locator;
    const fromSource = targets.flatMap((target) => {
      const sources = locator ? this.wildcards.fromSource(target, key, locator) : new Map<string, string>();
      this.wildcardSources.set(`${key} ${target}`, sources);
      return [...sources.keys()];
    });
    const shipped = (target: string): string[] => {
      if (fromSource.length === 0) return this.wildcards.shipped(target);
      // Beside source, only a hand-written declaration file adds a subpath. A built one may be stale.
      const written = isDeclarationFile(target) && !locator!.isInBuild(target) ? this.wildcards.shipped(target) : [];
      return written.filter((match) => locator!.isHandWritten(fillPattern(target, match)));
    };
    const matches = [...fromSource, ...targets.flatMap(shipped)];
    if (matches.length === 0 && targets.some(isCode)) {
      const message = `The pattern ${quote(key)} matches no file with types. Build the package, or ${configHint(key).replace("<file>", "*")}`;
      const isUnbuilt = this.hasSource() && !targets.some((target) => this.wildcards.isBuilt(target));
      if (isConfigured || isUnbuilt) throw new ApiGuardError("entry", message, placeOfKey(this.pkg, key));
      this.warn(message);
    }
    return isConfigured ? unique(matches) : this.packed(unique(matches), targets);
  }

  /** Drops the matches whose types `files` keeps out of the archive. What is published has been through that already. */
  private packed(matches: string[], targets: string[]): string[] {
    if (this.options.isPublished || this.pkg.dir.includes("/node_modules/")) return matches;
    const isPacked = packedBy(this.pkg);
    const built = targets.filter((target) => !isTypeScriptSource(target));
    const kept = matches.filter((match) =>
      (built.length > 0 ? built : targets)
        .map((target) => fillPattern(target, match))
        .some((file) => isPacked(isJavaScript(file) ? declarationFileOf(file) : file)),
    );
    // The package.json in a publish directory may list other files than this one.
    return kept.length === 0 && namesPublishDirectory(this.pkg) ? matches : kept;
  }

  /** With source, a pattern that matches nothing may only be unbuilt. Without, the package ships it that way. */
  private hasSource(): boolean {
    return (
      this.locator !== undefined && this.projects.all().some(({ fileNames }) => [...fileNames].some(isTypeScriptSource))
    );
  }

  variantsOf(entry: Subpath): EntryFile[] {
    const { subpath, value } = entry;
    if (Object.hasOwn(this.options.entries, entry.key)) return this.configured(entry);
    const customs = customConditionsOf(value);
    const sourceConditions = customs.filter((conditions) => this.isSourceCondition(entry, conditions));
    const hint = this.locator && this.statedSource(entry, sourceConditions);
    const fileFor = memoize((target: string) => this.trace(entry, target, customs));
    const resolve = (conditions: string[]): Traced | undefined => {
      const targets = targetsOf(value, conditions);
      if (hint && targets.length > 0 && conditions.length === 1 && !this.isWrittenApart(entry, targets[0]!))
        return { file: hint };
      for (const target of targets) if (fileFor(target)) return fileFor(target);
      return undefined;
    };

    const found = [[], ...customs.filter((conditions) => !sourceConditions.includes(conditions))].flatMap((custom) =>
      (["import", "require"] as const).flatMap((mode) => {
        const isPlain = custom.length > 0 && targetsOf(value, [...custom, mode])[0] === targetsOf(value, [mode])[0];
        const traced = resolve(isPlain ? [mode] : [...custom, mode]);
        return traced === undefined ? [] : [{ custom, mode, traced }];
      }),
    );
    const [first, ...others] = found;
    if (first === undefined) {
      const file = hint ?? this.besideExports(entry);
      return file ? [{ subpath, conditions: [], file }] : this.untyped(entry, customs);
    }
    const modes = unique(found.map(({ mode }) => mode));
    const main: EntryFile = {
      subpath,
      conditions: [],
      ...first.traced,
      ...(modes.length === 1 && { only: modes[0] }),
    };
    if (others.every(({ traced }) => traced.file === main.file)) return [main];
    const variants = others.map(({ custom, mode, traced }) => ({
      subpath,
      conditions: mode === "require" ? [...custom, mode] : custom,
      ...traced,
    }));
    return [main, ...variants];
  }

  /** Where `exports` leads to no types, `types` still serves the consumers whose resolver ignores `exports`. */
  private besideExports(entry: Subpath): string | undefined {
    const [dir, { published }] = [this.shippedDir, this.pkg];
    const isBuilt = targetsOf(entry.value, ["import", "require"]).every((target) => isFile(resolvePath(dir, target)));
    if (entry.subpath !== "." || !entry.value || !isBuilt || !(published.types ?? published.typings)) return undefined;
    const targets = targetsOf(legacySubpaths(dir, published).get("."), []);
    return targets.map((target) => this.locate(entry, target)).find((file) => file !== undefined);
  }

  private configured({ subpath, match, value }: Subpath): EntryFile[] {
    if (typeof value !== "string") return [];
    const written = resolvePath(this.pkg.dir, fillPattern(value, match ?? "*"));
    const file = isJavaScript(written) && isFile(declarationFileOf(written)) ? declarationFileOf(written) : written;
    if (isFile(file) && isCode(file)) return [{ subpath, conditions: [], file: realPath(file) }];
    const message = `The entry ${quote(subpath)} is set to ${quote(value)}, which is no source or declaration file. Correct the path; it is relative to the package.`;
    throw new ApiGuardError("entry", message, { file: this.pkg.file });
  }

  private sourceAt({ match }: Subpath, target: string | undefined): string | undefined {
    const file = target && resolvePath(this.pkg.dir, fillPattern(target, match ?? "*"));
    return file && isTypeScriptSource(file) && isFile(file) ? realPath(file) : undefined;
  }

  /** A condition for the workspace's own tools, which leads to source where consumers get the build. */
  private isSourceCondition({ value }: Subpath, conditions: string[]): boolean {
    const [target = ""] = targetsOf(value, [...conditions, "import"]);
    const [plain = ""] = targetsOf(value, ["import"]);
    if (!isTypeScriptSource(target) || isTypeScriptSource(plain)) return false;
    if (this.locator === undefined) return true;
    const own = this.projects.all().flatMap(({ options }) => options.customConditions ?? []);
    return conditions.some((condition) => SOURCE_CONDITION.test(condition) || own.includes(condition));
  }

  /** The source that package.json names for the subpath, beside the published target. */
  private statedSource(entry: Subpath, sourceConditions: string[][]): string | undefined {
    const isOverridden =
      this.unpublished.get(entry.key) !== entry.value && this.pkg.manifest.publishConfig !== undefined;
    const targets = [
      ...sourceConditions.map((conditions) => targetsOf(entry.value, [...conditions, "import"])[0]),
      isOverridden ? targetsOf(this.unpublished.get(entry.key), ["import"])[0] : undefined,
      entry.subpath === "." ? stringField(this.pkg.manifest, "source") : undefined,
    ];
    return targets.map((target) => this.sourceAt(entry, target)).find((file) => file !== undefined);
  }

  /** A build from one source may come with hand-written types for one module format. */
  private isWrittenApart({ value, match }: Subpath, target: string): boolean {
    const isHandWritten = (one: string | undefined): boolean =>
      one !== undefined && this.locator!.isHandWritten(fillPattern(one, match ?? "*"));
    const formats = ["import", "require"].map((mode) => targetsOf(value, [mode])[0]);
    return formats[0] !== formats[1] && isHandWritten(target) && !formats.every(isHandWritten);
  }

  private trace(entry: Subpath, pattern: string, customs: string[][]): Traced | undefined {
    const { locator } = this;
    const target = fillPattern(pattern, entry.match ?? "*");
    const built = declarationFileOf(resolvePath(this.shippedDir, target));
    const found = this.locate(entry, pattern, () => this.sourceOfCode(entry, pattern, customs));
    if (found === undefined) return undefined;
    const isGuess =
      locator !== undefined &&
      !isDeclarationFile(found) &&
      !isTypeScriptSource(target) &&
      locator.isGuess(target, found);
    return isGuess ? { file: found, guessedFor: built } : { file: found };
  }

  /** Declarations that another tool rolls up may have any name. They describe the JavaScript that they stand beside. */
  private sourceOfCode({ subpath, value, match }: Subpath, types: string, customs: string[][]): string | undefined {
    const { published } = this.pkg;
    const lists = [[], ...customs].flatMap((custom) =>
      ["import", "require"].map((mode) => targetsOf(value, [...custom, mode])),
    );
    const legacy =
      subpath === "." && !published.exports ? ["main", "module"].map((field) => stringField(published, field)) : [];
    const code = [
      ...lists.filter(([first]) => first === types).map((targets) => targets.find(isJavaScript)),
      ...legacy,
    ];
    const sources = unique(
      code.flatMap((one) => (one && this.locator!.bundledFrom(fillPattern(one, match ?? "*"))) || []),
    );
    return sources.length === 1 ? sources[0] : undefined;
  }

  private locate(entry: Subpath, pattern: string, betterGuess?: () => string | undefined): string | undefined {
    const target = fillPattern(pattern, entry.match ?? "*");
    if (!isCode(target)) return undefined;
    const matched =
      entry.match === undefined ? undefined : this.wildcardSources.get(`${entry.key} ${pattern}`)?.get(entry.match);
    const isOwnSource = matched !== undefined && isDeclarationFile(target) && this.locator!.isHandWritten(target);
    const source =
      this.sourceAt(entry, pattern) ?? (isOwnSource ? undefined : matched) ?? this.locator?.find(target, entry.subpath);
    const isOpen =
      this.locator !== undefined &&
      isDeclarationFile(target) &&
      !this.locator.isHandWritten(target) &&
      (source === undefined || (!isDeclarationFile(source) && this.locator.isGuess(target, source)));
    const best = (isOpen ? betterGuess?.() : undefined) ?? source;
    if (best !== undefined) return realPath(best);
    const shipped = declarationFileOf(this.shippedAt(target));
    if (!isFile(shipped)) return undefined;
    if (this.options.from !== "source") return realPath(shipped);
    const message = `The entry ${quote(entry.subpath)} cannot be traced to source. Use --from auto, or ${configHint(entry.subpath)}`;
    throw new ApiGuardError("entry", message, placeOfKey(this.pkg, entry.key));
  }

  /** A file that is only copied into the publish directory is the package's own until then. */
  private shippedAt(target: string): string {
    const own = resolvePath(this.pkg.dir, target);
    const isOwn = this.locator?.isHandWritten(target) ?? false;
    return isOwn ? own : resolvePath(this.shippedDir, target);
  }

  /** An asset is passed over, and JavaScript without types gets a warning. A target that is not there is an error. */
  private untyped({ key, subpath, match, value }: Subpath, customs: string[][]): EntryFile[] {
    const targets = targetsOf(value, ["import", "require", ...customs.flat()])
      .map((target) => fillPattern(target, match ?? "*"))
      .filter(isCode);
    const isBuilt = (target: string): boolean => isFile(this.shippedAt(target));
    const missing =
      targets.find((target) => !isJavaScript(target) && !isBuilt(target)) ??
      (targets.some(isBuilt) ? undefined : targets[0]);
    const declaresNothing = ENTRY_FIELDS.every((field) => this.pkg.published[field] === undefined);
    if (missing === undefined || declaresNothing) {
      if (targets.length > 0) this.warn(`The entry ${quote(subpath)} has no types, so it is not guarded.`);
      return [];
    }
    const traced = this.locator ? " and cannot be traced to source" : "";
    const message = `The entry ${quote(subpath)} points to ${quote(missing)}, which is not built${traced}. Build the package, or ${configHint(subpath)}`;
    const error = this.unbuilt ?? new ApiGuardError("entry", message, placeOfKey(this.pkg, key));
    if (this.locator) throw error;
    // The shipped files are being read. If other entries have theirs, this file is really missing and not just unbuilt.
    this.unbuilt = error;
    this.warn(`The entry ${quote(subpath)} points to ${quote(missing)}, which the package does not ship.`);
    return [];
  }

  warn(message: string): void {
    this.warnings.push({ package: this.pkg.name, message, file: this.pkg.file });
  }
}
