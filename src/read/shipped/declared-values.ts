/** The values that an entry's declarations offer, which its JavaScript must export. */
import { type ApiSymbol, type Entry, EXPORT_EQUALS, Meaning, membersOf, ofKind, symbolOf } from "../../model/api.js";
import type { Loader } from "./loaders.js";

/** The variant of a subpath whose declarations go with the loader. */
export function variantFor(variants: readonly Entry[], { mode, conditions }: Loader): Entry | undefined {
  const active = [mode, ...conditions];
  return variants
    .filter((variant) => variant.conditions.every((one) => active.includes(one)) && (variant.only ?? mode) === mode)
    .sort((a, b) => b.conditions.length - a.conditions.length)[0];
}

/** The compiler writes the value of a `const enum` in its place. */
function existsAtRunTime(symbol: ApiSymbol): boolean {
  const enums = ofKind(symbol.parts, "enum");
  if (enums.length > 0) return enums.some(({ declaration }) => !declaration.isConst);
  if (ofKind(symbol.parts, "class", "function", "variable").length > 0) return true;
  const seen = new Set([symbol]);
  for (const inner of seen)
    for (const { target, isTypeOnly } of membersOf(inner).values()) {
      const member = isTypeOnly ? undefined : symbolOf(target);
      if (member && member.parts.length > 0 && member.meanings & Meaning.Value && existsAtRunTime(member)) return true;
      if (member?.parts.length === 0) seen.add(member);
    }
  return false;
}

/** The exports that are sure to be values. What another package declares is left to that package. */
export function declaredValues({ symbol }: Entry): string[] {
  return [...membersOf(symbol)].flatMap(([name, { target, isTypeOnly }]) => {
    const exported = symbolOf(target);
    return name !== EXPORT_EQUALS && !isTypeOnly && exported && existsAtRunTime(exported) ? name : [];
  });
}

/** Whether TypeScript code may import the name as a value, also from the namespace of an `export =`. */
export function mayImport({ symbol }: Entry, name: string): boolean {
  const assigned = membersOf(symbol).get(EXPORT_EQUALS);
  const module = assigned ? symbolOf(assigned.target) : symbol;
  const binding = module && membersOf(module).get(name);
  if (!binding) return false;
  return !binding.isTypeOnly && ((symbolOf(binding.target)?.meanings ?? Meaning.Value) & Meaning.Value) !== 0;
}
