/** Traces a subpath to the files that its API is read from, one for each list of conditions that has its own. */
import { ApiGuardError } from "../../errors.js";
import { memoize, unique } from "../../util/collections.js";
import {
  declarationFileOf,
  isCode,
  isDeclarationFile,
  isJavaScript,
  isTypeScriptSource,
} from "../../util/extensions.js";
import { isFile, realPath, resolvePath } from "../../util/files.js";
import { fillPattern } from "../../util/star-patterns.js";
import { quote } from "../../util/text.js";
import { customConditionsOf, targetsOf } from "../package/exports-map.js";
import { ENTRY_FIELDS, type Package, stringField } from "../package/manifest.js";
import { placeOfKey } from "../package/manifest-lines.js";
import { shippedDirOf } from "../package/packing.js";
import type { EntryFile } from "./entries.js";
import { legacySubpaths } from "./legacy-fields.js";
import { configHint, type EntrySearch } from "./search.js";
import type { SourceLocator } from "./source-locator.js";
import type { Subpath } from "./subpaths.js";

type Traced = Pick<EntryFile, "file" | "guessedFor">;

const SOURCE_CONDITION = /(?:^|[^a-z])(?:source|src|development|dev|ts|typescript|workspace)(?:$|[^a-z])/i;

export class EntryTracer {
  /** The error for the first entry whose shipped file is missing. It is thrown if no other entry has one. */
  unbuilt: ApiGuardError | undefined;
  private readonly pkg: Package;
  private readonly locator: SourceLocator | undefined;
  private readonly shippedDir: string;

  constructor(private readonly search: EntrySearch) {
    this.pkg = search.pkg;
    this.locator = search.locator;
    this.shippedDir = shippedDirOf(search.pkg);
  }

  variantsOf(entry: Subpath): EntryFile[] {
    const { subpath, value } = entry;
    if (Object.hasOwn(this.search.options.entries, entry.key)) return this.configured(entry);
    const customs = customConditionsOf(value);
    const sourceConditions = customs.filter((conditions) => this.isSourceCondition(entry, conditions));
    const stated = this.locator && this.statedSource(entry, sourceConditions, "import");
    const fileFor = memoize((target: string) => this.trace(entry, target, customs));
    const resolve = (conditions: string[]): Traced | undefined => {
      const targets = targetsOf(value, conditions);
      if (stated && targets.length > 0 && conditions.length === 1 && !this.isWrittenApart(entry, targets[0]!))
        return {
          file: (conditions[0] === "require" && this.sourceForRequire(entry, sourceConditions, stated)) || stated,
        };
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
      const file = stated ?? this.besideExports(entry);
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
    const own = this.search.projects.all().flatMap(({ options }) => options.customConditions ?? []);
    return conditions.some((condition) => SOURCE_CONDITION.test(condition) || own.includes(condition));
  }

  /** The source that package.json names for the subpath, beside the published target. */
  private statedSource(entry: Subpath, sourceConditions: string[][], mode: string): string | undefined {
    const isOverridden = entry.unpublished !== entry.value && this.pkg.manifest.publishConfig !== undefined;
    const targets = [
      ...sourceConditions.map((conditions) => targetsOf(entry.value, [...conditions, mode])[0]),
      isOverridden ? targetsOf(entry.unpublished, [mode])[0] : undefined,
      entry.subpath === "." ? stringField(this.pkg.manifest, "source") : undefined,
    ];
    return targets.map((target) => this.sourceAt(entry, target)).find((file) => file !== undefined);
  }

  /** The `require` build may have a source of its own, such as an `index.cts` beside the stated `index.ts`. */
  private sourceForRequire(entry: Subpath, sourceConditions: string[][], stated: string): string | undefined {
    if (this.search.projects.tracesSimply) return undefined;
    const named = this.statedSource(entry, sourceConditions, "require");
    if (named !== undefined && named !== stated) return named;
    const [imported, required] = ["import", "require"].map((mode) =>
      fillPattern(targetsOf(entry.value, [mode])[0] ?? "", entry.match ?? "*"),
    ) as [string, string];
    if (imported === required || !isCode(required)) return undefined;
    const found = this.locator!.find(required, entry.subpath);
    if (found === undefined || !isTypeScriptSource(found)) return undefined;
    return found.endsWith(".cts") || !this.locator!.isGuess(required, found) ? realPath(found) : undefined;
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
    const matched = entry.match === undefined ? undefined : entry.sources?.get(pattern)?.get(entry.match);
    const isOwnSource = matched !== undefined && isDeclarationFile(target) && this.locator!.isHandWritten(target);
    const source =
      this.sourceAt(entry, pattern) ?? (isOwnSource ? undefined : matched) ?? this.locator?.find(target, entry.subpath);
    const isUncertain =
      this.locator !== undefined &&
      isDeclarationFile(target) &&
      !this.locator.isHandWritten(target) &&
      (source === undefined || (!isDeclarationFile(source) && this.locator.isGuess(target, source)));
    const best = (isUncertain ? betterGuess?.() : undefined) ?? source;
    if (best !== undefined) return realPath(best);
    const shipped = declarationFileOf(this.shippedAt(target));
    if (!isFile(shipped)) return undefined;
    if (this.search.options.from !== "source") return realPath(shipped);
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
      if (targets.length > 0) this.search.warn(`The entry ${quote(subpath)} has no types, so it is not guarded.`);
      return [];
    }
    const traced = this.locator ? " and cannot be traced to source" : "";
    const message = `The entry ${quote(subpath)} points to ${quote(missing)}, which is not built${traced}. Build the package, or ${configHint(subpath)}`;
    const error = this.unbuilt ?? new ApiGuardError("entry", message, placeOfKey(this.pkg, key));
    if (this.locator) throw error;
    // The shipped files are being read. If other entries have theirs, this file is really missing and not just unbuilt.
    this.unbuilt = error;
    this.search.warn(`The entry ${quote(subpath)} points to ${quote(missing)}, which the package does not ship.`);
    return [];
  }
}
