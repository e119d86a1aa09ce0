/** Which JavaScript file Node or a bundler loads for a subpath, or for an import in a shipped file. */
import path from "node:path";
import { customConditionsOf, importOf } from "../../project/package/exports-map.js";
import { objectField, type Package, packageNameOf, stringField } from "../../project/package/manifest.js";
import type { Mode } from "../../project/package/module-format.js";
import { memoize } from "../../util/collections.js";
import { fillPattern } from "../../util/star-patterns.js";
import { codeTargetOf, exportsLookup, hasExports } from "../contract/resolution/targets.js";
import type { ShippedFiles } from "./files.js";

export interface Loader {
  /** As in `Node's require`. */
  label: string;
  mode: Mode;
  isNode: boolean;
  conditions: string[];
}

const STANDARD: Loader[] = [
  { label: "Node's import", mode: "import", isNode: true, conditions: ["node", "module-sync"] },
  { label: "Node's require", mode: "require", isNode: true, conditions: ["node", "module-sync"] },
  { label: "Node's import before module-sync", mode: "import", isNode: true, conditions: ["node"] },
  { label: "Node's require before module-sync", mode: "require", isNode: true, conditions: ["node"] },
  { label: "a bundler", mode: "import", isNode: false, conditions: ["module"] },
];

/** A bundler also finds the source that a package ships for it. */
const EXTENSIONS = ["", ".js", ".json", ".node", ".mjs", ".cjs", ".jsx", ".ts", ".tsx"];

/** The usual loaders, and a bundler for each list of custom conditions in these values of `exports`. */
export function loadersFor(...values: unknown[]): Loader[] {
  const custom = customConditionsOf(values).filter((list) =>
    list.some((one) => !/^(?:node|module(?:-sync)?)$/.test(one)),
  );
  return [
    ...STANDARD,
    ...custom.flatMap((conditions) =>
      (["import", "require"] as const).map((mode) => ({
        label: `${mode} with ${conditions.join(" and ")}`,
        mode,
        isNode: false,
        conditions,
      })),
    ),
  ];
}

/** Paths are relative to the package. */
export class ShippedResolver {
  readonly valueOf: (subpath: string) => unknown;

  constructor(
    private readonly pkg: Package,
    private readonly files: ShippedFiles,
  ) {
    this.valueOf = memoize(exportsLookup(pkg));
  }

  /** The file may be absent. Returns undefined if package.json leads this loader nowhere. */
  entry(subpath: string, { mode, isNode, conditions }: Loader): string | undefined {
    if (hasExports(this.pkg)) {
      const target = codeTargetOf(this.valueOf(subpath), [mode, ...conditions]);
      return target && path.posix.normalize(target);
    }
    if (subpath !== ".") return this.withExtension(subpath);
    const named = (isNode ? ["main"] : ["module", "main"]).flatMap((one) => stringField(this.pkg.published, one) ?? []);
    return [...named, "index"].map((one) => this.withExtension(one)).find(Boolean);
  }

  /** The path that an import of one of the package's own files names. Returns undefined for another package. */
  pathOf(specifier: string, importer: string, loader: Loader): string | undefined {
    if (/^\.\.?(?:\/|$)/.test(specifier))
      return path.posix.join(path.posix.dirname(importer), specifier.replace(/\?.*/, ""));
    if (specifier.startsWith("#")) {
      const { value, match = "" } = importOf(objectField(this.pkg.published, "imports"), specifier) ?? {};
      const target = codeTargetOf(value, [loader.mode, ...loader.conditions]);
      return target && path.posix.normalize(fillPattern(target, match));
    }
    const isOwnName = packageNameOf(specifier) === this.pkg.name;
    return isOwnName ? this.entry(`.${specifier.slice(this.pkg.name.length)}`, loader) : undefined;
  }

  /** The shipped file that `require` or a bundler finds for a path. */
  withExtension(file: string): string | undefined {
    const main = this.files.manifestIn(file)?.main;
    const bases = [
      file,
      ...(typeof main === "string" ? [`${file}/${main}`, `${file}/${main}/index`] : []),
      `${file}/index`,
    ];
    for (const base of bases) {
      const found = EXTENSIONS.map((one) => path.posix.normalize(base + one)).find((one) => this.files.has(one));
      if (found) return found;
    }
    return undefined;
  }
}
