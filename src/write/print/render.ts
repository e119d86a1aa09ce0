/** Renders entries as the text of their goldens, or of their bundle. */
import type { ApiSymbol, Entry, ExternalTarget, Module, Target } from "../../model/api.js";
import { KEPT_TAGS } from "../../model/nodes.js";
import { compareText, unique } from "../../util/collections.js";
import type { BundleLayout } from "../layout/bundle-files.js";
import type { Declared } from "../layout/declared.js";
import { layOut } from "../layout/layout.js";
import type { FilePlan } from "../layout/plan.js";
import { printDeclared } from "./declarations.js";
import { type FileOptions, printFile } from "./file.js";

export interface Rendered {
  path: string;
  /** Absent for a support file. */
  entry: Entry | undefined;
  body: string;
  /** The paths of the goldens that it imports. */
  imports: string[];
  plan: FilePlan;
  /** The declarations in it that no entry exports. */
  nonExported: Declared[];
}

/** A module may have other types for `require` than for `import`. */
function externalLabel({ module, isRequired, path }: ExternalTarget): string {
  const mode = isRequired && path.length > 0 ? "require" : module.resolutionMode;
  return mode ? `${mode}(${module.specifier})` : module.specifier;
}

/** Names a target without regard to any file's imports or scopes. */
export function labelTarget(target: Target, labelOf: (symbol: ApiSymbol) => string): string {
  const root =
    target.kind === "symbol" ? [labelOf(target.symbol)] : target.kind === "external" ? [externalLabel(target)] : [];
  return [...root, ...target.path].join(".");
}

function printAlone(declared: Declared, labelOf: (symbol: ApiSymbol) => string): string {
  const printer = {
    spell: ({ target }: { target: Target }) => labelTarget(target, labelOf),
    isNested: () => false,
    tags: KEPT_TAGS,
  };
  return printDeclared(declared, { isExported: false, needsDeclare: false }, undefined, printer).join("\n");
}

export interface BundleOptions extends BundleLayout {
  headerOf?: FileOptions["headerOf"];
}

interface RenderOptions {
  extraTags: readonly string[];
  isSingleFile?: boolean;
  isAmbient?: boolean;
  bundle?: BundleOptions | undefined;
}

function renderFiles(
  entries: readonly Entry[],
  { extraTags, isSingleFile = false, isAmbient = false, bundle }: RenderOptions,
): Rendered[] {
  const tags = unique([...KEPT_TAGS, ...extraTags]).sort(compareText);
  const plan = layOut(entries, { isSingleFile, tags, printAlone, bundle });
  const inBlock = {
    extraTags,
    isSingleFile: true,
    isAmbient: true,
    bundle: bundle && { pathOf: () => "", isEsModule: () => false },
  };
  const options = {
    tags,
    isAmbient,
    printAmbientBody: (body: Module) => renderFiles([{ ...body, subpath: ".", conditions: [] }], inBlock)[0]!.body,
    headerOf: bundle?.headerOf,
  };
  return plan.files.map((file) => ({
    path: file.path,
    entry: file.entry,
    body: printFile(plan, file, options),
    imports: file.imports.map(({ path }) => path),
    plan: file,
    nonExported: file.declarations.filter(({ symbol }) => !plan.isPublic(symbol)),
  }));
}

export function render(entries: readonly Entry[], extraTags: readonly string[], bundle?: BundleOptions): Rendered[] {
  return renderFiles(entries, { extraTags, bundle });
}

/** One file that holds all that the entry reaches. */
export function renderAlone(entry: Entry, extraTags: readonly string[]): string {
  return renderFiles([{ ...entry, subpath: ".", conditions: [] }], { extraTags, isSingleFile: true })[0]!.body;
}
