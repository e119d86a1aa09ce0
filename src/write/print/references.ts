/** Spells a reference as the shortest name that finds its target from where it stands. */
import {
  type ApiSymbol,
  type ExternalModule,
  type GlobalTarget,
  isLocal,
  Meaning,
  meaningOfHead,
  type Meanings,
  type Reference,
  type Target,
} from "../../model/api.js";
import { isIdentifierName } from "../../util/identifiers.js";
import { quote } from "../../util/text.js";
import { OUTER } from "../layout/names.js";
import { type FilePlan, isImportSource, type Plan, type ImportSource } from "../layout/plan.js";

/** A namespace or block around a reference. */
export interface Scope {
  names: ReadonlyMap<string, Meanings>;
  /** What the scope declares: a namespace of the package, or a path among the globals or in another package. */
  place: ApiSymbol | { module: ExternalModule | undefined; path: string[] } | undefined;
  outer: Scope | undefined;
}

type PrintedReference = Pick<Reference, "target" | "meaning" | "locals">;

export class ReferenceSpeller {
  readonly imports = new Set<ImportSource>();
  /** What the `$outer` namespace must export: file-level names, and block-scoped globals. */
  readonly shadowed = new Set<string>();
  readonly shadowedGlobals = new Set<string>();

  constructor(
    private readonly plan: Pick<Plan, "locate">,
    private readonly file: FilePlan,
  ) {}

  spell(use: PrintedReference, scope: Scope | undefined): string {
    const { target } = use;
    if (target.kind === "parameter") return join(target.path);
    const located = target.kind === "global" ? undefined : this.plan.locate(target, this.file);
    for (let inner = scope; inner; inner = inner.outer) {
      const rest = located?.symbols.length
        ? insideSymbol(inner, located.symbols, located.path)
        : insideForeign(inner, target);
      if (rest?.length && inner.names.has(rest[0]!) && !isCaptured(rest, use, scope, inner)) return join(rest);
    }
    if (located === undefined) return join(this.globalPath(target as GlobalTarget, use, scope));

    if (isImportSource(located.root)) this.imports.add(located.root);
    const path = [this.file.names.get(located.root)!, ...located.path];
    if (!isCaptured(path, use, scope, undefined)) return join(path);
    this.shadowed.add(path[0]!);
    return join([OUTER, ...path]);
  }

  private globalPath({ path, isBlockScoped }: GlobalTarget, use: PrintedReference, scope: Scope | undefined): string[] {
    const isTaken = (this.file.scope.get(path[0]!) ?? 0) & meaningOfHead(use.meaning, path.length > 1);
    if (!isTaken && !isCaptured(path, use, scope, undefined)) return path;
    if (!isBlockScoped || use.meaning !== Meaning.Value) return ["globalThis", ...path];
    this.shadowedGlobals.add(path[0]!);
    return [OUTER, "global", ...path];
  }
}

function insideSymbol({ place }: Scope, symbols: ApiSymbol[], path: string[]): string[] | undefined {
  const depth = symbols.indexOf(place as ApiSymbol);
  return depth === -1 || depth === symbols.length - 1 ? undefined : path.slice(depth);
}

function insideForeign({ place }: Scope, target: Target): string[] | undefined {
  if (place === undefined || !("path" in place) || target.kind === "symbol") return undefined;
  if (target.kind === "external" && target.isRequired) return undefined;
  if (place.module !== (target.kind === "external" ? target.module : undefined)) return undefined;
  return place.path.every((name, index) => target.path[index] === name)
    ? target.path.slice(place.path.length)
    : undefined;
}

/** Whether a local, or a scope inside `limit`, shadows the first name of the path. */
function isCaptured(
  path: string[],
  use: PrintedReference,
  scope: Scope | undefined,
  limit: Scope | undefined,
): boolean {
  const name = path[0]!;
  const meaning = meaningOfHead(use.meaning, path.length > 1);
  for (let inner = scope; inner && inner !== limit; inner = inner.outer) {
    if ((inner.names.get(name) ?? 0) & meaning) return true;
  }
  return isLocal(use.locals, name, meaning);
}

function join(path: string[]): string {
  if (path.length === 1) return path[0]!;
  return path.reduce((text, name) => (isIdentifierName(name) ? `${text}.${name}` : `${text}[${quote(name)}]`));
}
