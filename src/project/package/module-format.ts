/** What package.json says about module formats, and about the conditions under which a package has other types. */
import path from "node:path";
import { unique } from "../../util/collections.js";
import { declarationFileOf, formatLetterOf, isCode, isTypeScriptSource } from "../../util/extensions.js";
import { packageDirOf } from "../../util/files.js";
import { customConditionsOf, targetsOf } from "./exports-map.js";
import { isObject, stringsIn } from "./json.js";
import { objectField, type Package, readablePackage } from "./manifest.js";

export type Mode = "import" | "require";

/** As `type` in package.json. Without one, Node takes a file for CommonJS, and a bundler resolves it as an ES module. */
export type Format = "module" | "commonjs" | "unstated";

function formatWith(file: string, type: () => unknown): Format {
  const letter = formatLetterOf(file);
  const stated = letter ? (letter === "m" ? "module" : "commonjs") : type();
  return stated === "module" || stated === "commonjs" ? stated : "unstated";
}

export function formatOnDisk(file: string): Format {
  return formatWith(file, () => {
    const dir = packageDirOf(path.dirname(file));
    return dir && readablePackage(dir)?.manifest.type;
  });
}

/** The formats in which the build writes an entry. `value` is the entry's value in `exports`. */
export function builtFormatsOf({ published }: Package, value: unknown): Format[] {
  const fields = value ?? published.types ?? published.typings ?? published.main ?? "";
  return [[], ...customConditionsOf(fields)].flatMap((custom) => {
    const [imported, required] = ["import", "require"].map((mode) => targetsOf(fields, [...custom, mode])[0]);
    // Two builds come with a package.json for the one that `type` does not suit.
    const isDual = imported !== undefined && required !== undefined && imported !== required;
    return [imported, required].flatMap((target, index) =>
      target === undefined ? [] : formatWith(target, () => (isDual ? ["module", "commonjs"][index] : published.type)),
    );
  });
}

/** The value of each subpath in `exports`. */
function exportedValues(exports: unknown): unknown[] {
  return isObject(exports) && Object.keys(exports).some((key) => key.startsWith("."))
    ? Object.values(exports)
    : [exports];
}

export function mayShipCommonJs(pkg: Package): boolean {
  const values = exportedValues(pkg.published.exports).filter((value) => !value || stringsIn(value).some(isCode));
  return values.some((value) => builtFormatsOf(pkg, value).some((format) => format !== "module"));
}

/** The lists of conditions, each ending in a mode, under which the package may have other types than for `import`. */
export function conditionsWithOtherTypes({ manifest }: Package, modes: readonly Mode[]): string[][] {
  const values = [...exportedValues(manifest.exports), ...Object.values(objectField(manifest, "imports"))];
  const lists = values.flatMap((value) => {
    const targetUnder = (conditions: string[]): string => targetsOf(value, conditions)[0] ?? "";
    const plain = targetUnder(["import"]);
    return [[], ...customConditionsOf(value)]
      .flatMap((custom) => modes.map((mode) => [...custom, mode]))
      .filter((conditions) => {
        const target = targetUnder(conditions);
        // A condition that alone leads to source serves the package's own tools.
        if (isTypeScriptSource(target) && !isTypeScriptSource(plain)) return false;
        return declarationFileOf(target) !== declarationFileOf(plain);
      });
  });
  return unique(lists.map((conditions) => JSON.stringify(conditions))).map((text) => JSON.parse(text) as string[]);
}
