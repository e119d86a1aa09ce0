/** Writes subclasses: to reach what is protected, to override a member, and to implement what is abstract. */
import { Meaning } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import type { ResolvedMember } from "../../verdict/members/resolved-member.js";
import { deadEnd } from "./choices.js";
import type { Draft } from "./draft.js";
import { parametersFor } from "./shapes.js";
import { PROOF } from "./source-text.js";
import { instanceOf, typeArgumentsText } from "./type-arguments.js";
import { classNameOf, typeText } from "./type-text.js";
import { keyText, resultFor, valueFor, withBounds } from "./values.js";

/** Opens the body of a subclass. A subclass of an abstract class is abstract too, unless it is to be `complete`. */
export function openSubclass(draft: Draft, type: TypeNode, isComplete: boolean = false): void {
  const resolved = draft.resolver.unfoldAll(type);
  const base = classNameOf(draft, resolved) ?? deadEnd();
  const symbol = draft.resolver.symbolNamedBy(resolved)!;
  const { typeArguments } = resolved.kind === "reference" ? resolved : instanceOf(draft, symbol);
  const isAbstract = draft.context.declarations
    .partsOf(symbol, Meaning.Value)
    .some(({ declaration }) => declaration.kind === "class" && declaration.isAbstract);
  const start = isComplete ? PROOF : isAbstract ? "abstract " : "";
  draft.text.open(
    `${start}class ${draft.text.fresh(`My${symbol.name}`)} extends ${base}${typeArgumentsText(draft, typeArguments)} {`,
  );
}

/** The member as a subclass declares it, in the form that the old version has. */
export function overrideOf(draft: Draft, member: ResolvedMember): string {
  const start = member.visibility === "protected" ? "protected " : "";
  const key = keyText(draft, member);
  if (member.form === "method") {
    const signature = withBounds(member.overloads[0]!.signature);
    const parameters = parametersFor(draft, signature, 0).flatMap(({ name, type, rest }, index, all) =>
      rest || all.slice(0, index + 1).some((one) => !typeText(draft, one.type, 60))
        ? []
        : `${name}: ${typeText(draft, type)}`,
    );
    const result = resultFor(draft, signature);
    const returns = result === undefined ? undefined : typeText(draft, signature.returns, 60);
    return `${start}${key}(${parameters.join(", ")})${returns ? `: ${returns}` : ""} ${result === undefined ? "{}" : `{ return ${result}; }`}`;
  }
  const value = valueFor(draft, { type: member.type, name: `initial ${key}` });
  const type = typeText(draft, member.type);
  const annotation = type ? `: ${type}` : "";
  return member.form === "accessor"
    ? `${start}get ${key}()${annotation} { return ${value}; }`
    : `${start}${key}${annotation} = ${value};`;
}
