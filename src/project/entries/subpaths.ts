/** Lists the subpaths that package.json, ng-packagr and the config declare, with every wildcard expanded. */
import { ApiGuardError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { unique } from "../../util/collections.js";
import {
  declarationFileOf,
  isCode,
  isDeclarationFile,
  isJavaScript,
  isTypeScriptSource,
  stemOf,
} from "../../util/extensions.js";
import { resolvePath } from "../../util/files.js";
import { bestPattern, fillPattern, matchPattern } from "../../util/star-patterns.js";
import { quote } from "../../util/text.js";
import { angularSubpaths } from "../package/angular.js";
import { customConditionsOf, subpathsOf, targetsOf } from "../package/exports-map.js";
import type { Package } from "../package/manifest.js";
import { placeOfKey } from "../package/manifest-lines.js";
import { namesPublishDirectory, packedBy, shippedDirOf } from "../package/packing.js";
import { isOutputFolder } from "./conventions.js";
import { publishedMatches } from "./deep-imports.js";
import { legacySubpaths, stubsForOtherCompilers } from "./legacy-fields.js";
import { configHint, type EntrySearch } from "./search.js";
import { Wildcards } from "./wildcards.js";

/** One subpath, with the `*` of its key filled in. */
export interface Subpath {
  key: string;
  subpath: string;
  match: string | undefined;
  value: unknown;
  /** Its value before `publishConfig` is applied. */
  unpublished: unknown;
  /** Its value before the config is applied. */
  declared: unknown;
  /** For a pattern: by each of its targets, the source of each match. */
  sources?: ReadonlyMap<string, ReadonlyMap<string, string>>;
}

function declaredSubpaths(pkg: Package, manifest: Package["manifest"]): Map<string, unknown> {
  const { exports } = manifest;
  return exports === undefined || exports === null
    ? legacySubpaths(shippedDirOf(pkg), manifest)
    : subpathsOf(exports, pkg.file);
}

export class SubpathLister {
  private readonly wildcards: Wildcards;

  constructor(private readonly search: EntrySearch) {
    const { pkg, options, projects, locator } = search;
    const shippedDir = shippedDirOf(pkg);
    const stubs = new Set(stubsForOtherCompilers(pkg.published).map((file) => resolvePath(shippedDir, file)));
    const isExcluded = (file: string): boolean =>
      isDeclarationFile(file) ? stubs.has(file) : locator !== undefined && projects.excludes(file);
    this.wildcards = new Wildcards(pkg.dir, shippedDir, options.goldenDir, isExcluded);
  }

  subpaths(): Subpath[] {
    const { pkg, options, locator } = this.search;
    const beforePublishing = declaredSubpaths(pkg, pkg.manifest);
    const declared = declaredSubpaths(pkg, pkg.published);
    const stated = new Map(declared);
    for (const [key, source] of locator ? angularSubpaths(pkg) : []) declared.set(key, source);
    for (const [key, file] of Object.entries(options.entries)) {
      if (file === null)
        for (const other of declared.keys()) if (matchPattern(key, other) !== undefined) declared.set(other, null);
    }
    for (const [key, file] of Object.entries(options.entries)) declared.set(key, file);

    const patterns = [...declared.keys()].filter((key) => key.includes("*"));
    const subpaths = [...declared].flatMap(([key, value]): Subpath[] => {
      if (key.endsWith("/")) return [];
      const values = { value, unpublished: beforePublishing.get(key), declared: stated.get(key) };
      if (!key.includes("*")) return [{ key, subpath: key, match: undefined, ...values }];
      const { matches, sources } = this.matchesOf(key, value);
      return matches
        .map((match) => ({ key, subpath: fillPattern(key, match), match, ...values, sources }))
        .filter(({ subpath }) => !declared.has(subpath) && bestPattern(patterns, subpath) === key);
    });
    if (subpaths.length <= LIMITS.entries) return subpaths;
    const message = `The package has ${subpaths.length} entry points, past the limit of ${LIMITS.entries}. Drop some with "entries" in api-guard.json.`;
    throw new ApiGuardError("limit", message, { file: pkg.file });
  }

  private matchesOf(key: string, value: unknown): { matches: string[]; sources?: Subpath["sources"] } {
    const everyCondition = ["import", "require", ...customConditionsOf(value).flat()];
    const isConfigured = Object.hasOwn(this.search.options.entries, key);
    // A pattern that maps the package or its build folder onto itself opens deep imports, which are no entry points.
    const opensFolder = stemOf(key) === "./*" || isOutputFolder(key.split("/")[1]!);
    const targets = unique(targetsOf(value, everyCondition)).filter((target) => target.includes("*"));
    if (!isConfigured && opensFolder && targets.includes(key)) return { matches: [] };
    const locator = isConfigured ? undefined : this.search.locator;
    const sources = new Map(
      locator && targets.map((target) => [target, this.wildcards.fromSource(target, key, locator)]),
    );
    const fromSource = [...sources.values()].flatMap((byMatch) => [...byMatch.keys()]);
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
      if (isConfigured || isUnbuilt) throw new ApiGuardError("entry", message, placeOfKey(this.search.pkg, key));
      this.search.warn(message);
    }
    if (isConfigured)
      return { matches: publishedMatches(this.search, key, targets[0] ?? "", unique(matches)), sources };
    return { matches: this.packed(unique(matches), targets), sources };
  }

  /** Drops the matches whose types `files` keeps out of the archive. What is published has been through that already. */
  private packed(matches: string[], targets: string[]): string[] {
    const { pkg, options } = this.search;
    if (!pkg.packed && (options.isPublished || pkg.dir.includes("/node_modules/"))) return matches;
    const isPacked = packedBy(pkg);
    const built = targets.filter((target) => !isTypeScriptSource(target));
    const kept = matches.filter((match) =>
      (built.length > 0 ? built : targets)
        .map((target) => fillPattern(target, match))
        .some((file) => isPacked(isJavaScript(file) ? declarationFileOf(file) : file)),
    );
    // The package.json in a publish directory may list other files than this one.
    return kept.length === 0 && namesPublishDirectory(pkg) ? matches : kept;
  }

  /** With source, a pattern that matches nothing may only be unbuilt. Without, the package ships it that way. */
  private hasSource(): boolean {
    const { projects, locator } = this.search;
    return locator !== undefined && projects.all().some(({ fileNames }) => [...fileNames].some(isTypeScriptSource));
  }
}
