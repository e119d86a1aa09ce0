/** The source that package.json itself names for a subpath: by a condition, the `source` field or `publishConfig`. */
import { isTypeScriptSource } from "../../util/extensions.js";
import { isFile, realPath, resolvePath } from "../../util/files.js";
import { fillPattern } from "../../util/star-patterns.js";
import { customConditionsOf, targetsOf } from "../package/exports-map.js";
import { type Package, stringField } from "../package/manifest.js";
import type { EntrySearch } from "./search.js";
import type { Subpath } from "./subpaths.js";

const SOURCE_CONDITION = /(?:^|[^a-z])(?:source|src|development|dev|ts|typescript|workspace)(?:$|[^a-z])/i;

/** The target itself, if it is source. */
export function sourceAt(pkg: Package, { match }: Subpath, target: string | undefined): string | undefined {
  const file = target && resolvePath(pkg.dir, fillPattern(target, match ?? "*"));
  return file && isTypeScriptSource(file) && isFile(file) ? realPath(file) : undefined;
}

export class StatedSources {
  /** The lists of custom conditions that consumers use. */
  readonly consumerConditions: string[][];
  private readonly sourceConditions: string[][];

  constructor(
    private readonly search: EntrySearch,
    private readonly entry: Subpath,
  ) {
    const customs = customConditionsOf(entry.value);
    this.sourceConditions = customs.filter((conditions) => this.isSourceCondition(conditions));
    this.consumerConditions = customs.filter((conditions) => !this.sourceConditions.includes(conditions));
  }

  /** A source condition below `browser` speaks for `browser` alone. */
  find(custom: string[], mode: string): string | undefined {
    const { search, entry } = this;
    if (search.locator === undefined) return undefined;
    const others = this.consumerConditions.flat().filter((one) => !custom.includes(one));
    const lists = this.sourceConditions.filter(
      (list) => custom.every((one) => list.includes(one)) && !list.some((one) => others.includes(one)),
    );
    const { manifest } = search.pkg;
    const isOverridden = entry.unpublished !== entry.value && manifest.publishConfig !== undefined;
    const general = [
      isOverridden ? targetsOf(entry.unpublished, [mode])[0] : undefined,
      entry.subpath === "." ? stringField(manifest, "source") : undefined,
    ];
    return [...lists.map((list) => targetsOf(entry.value, [...list, mode])[0]), ...(custom.length > 0 ? [] : general)]
      .map((target) => sourceAt(search.pkg, entry, target))
      .find((file) => file !== undefined);
  }

  /** A condition for the workspace's own tools, which leads to source where consumers get the build. */
  private isSourceCondition(conditions: string[]): boolean {
    const [target = ""] = targetsOf(this.entry.value, [...conditions, "import"]);
    const [plain = ""] = targetsOf(this.entry.value, ["import"]);
    if (!isTypeScriptSource(target) || isTypeScriptSource(plain)) return false;
    if (this.search.locator === undefined) return true;
    const own = this.search.projects.all().flatMap(({ options }) => options.customConditions ?? []);
    return conditions.some((condition) => SOURCE_CONDITION.test(condition) || own.includes(condition));
  }
}
