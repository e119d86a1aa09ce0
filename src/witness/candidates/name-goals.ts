/** The consumers for findings about a name: an entry, an export, a global or an augmentation. */
import { type ApiSymbol, EXPORT_EQUALS, Meaning, type Meanings } from "../../model/api.js";
import { referenceTo, UNKNOWN, whole } from "../../model/type-queries.js";
import { quote } from "../../util/text.js";
import { ambientModulesOf } from "../../verdict/match/declaration-index.js";
import type { AccessStep } from "../../verdict/variance/steps.js";
import { deadEnd } from "./choices.js";
import type { Draft } from "./draft.js";
import { isNamedMember, membersIn } from "./shapes.js";
import { instanceOf, typeArgumentsText } from "./type-arguments.js";
import { proveUse } from "./type-uses.js";
import { accessText, valueFor } from "./values.js";

type ExportStep = AccessStep & { kind: "export" };

function typeName(draft: Draft, step: ExportStep, symbol: ApiSymbol | undefined): string {
  return (
    draft.use(step, false, symbol) + typeArgumentsText(draft, symbol ? instanceOf(draft, symbol).typeArguments : [])
  );
}

/** Uses the name in one of its meanings. */
function useName(draft: Draft, step: ExportStep, symbol: ApiSymbol | undefined, meanings: Meanings): void {
  const { text } = draft;
  const [member] = symbol ? draft.context.declarations.membersOf(symbol).keys() : [];
  draft.either(
    (meanings & Meaning.Value) !== 0 &&
      (() =>
        proveUse(draft, {
          code: draft.use(step, true, symbol),
          type: symbol ? referenceTo(whole(symbol), Meaning.Value) : UNKNOWN,
          name: "value",
        })),
    (meanings & Meaning.Type) !== 0 &&
      (() => {
        const type = typeName(draft, step, symbol);
        text.prove(`let ${text.variable(step.names.at(-1)!)}: ${type};`);
      }),
    meanings === Meaning.Namespace &&
      member !== undefined &&
      (() => {
        const { target } = draft.context.declarations.membersOf(symbol!).get(member)!;
        const inner = target.kind === "symbol" ? target.symbol : undefined;
        useName(draft, { ...step, names: [...step.names, member] }, inner, inner?.meanings ?? Meaning.All);
      }),
  );
}

/** Reads a member that the declaration adds to an interface of the same name. */
function useAddedMember(draft: Draft, step: ExportStep, symbol: ApiSymbol): void {
  const member = draft.choose(
    membersIn(draft.resolver, referenceTo(whole(symbol), Meaning.Type))
      .filter(isNamedMember)
      .slice(0, 2),
  );
  const type = typeName(draft, step, symbol);
  draft.text.prove(`${draft.text.declare(`own ${symbol.name}`, type)}${accessText(draft, member)};`);
}

/** For what an entry as a whole declared outside its exports. */
function useEntry(draft: Draft, { entry }: ExportStep): void {
  const { finding, context, text } = draft;
  const old = draft.versions.oldEntryOf(entry) ?? deadEnd();
  const module = old.ambientBlocks.find(
    (one) =>
      one.kind === "ambient-module" && ambientModulesOf({ ...old, ambientBlocks: [one] }).has(finding.cursor.path),
  );
  if (module?.kind === "ambient-module") {
    text.provingImport = draft.use({ entry, names: [quote(module.specifier)] }, true);
    return;
  }
  const symbol =
    context.declarations.augmentedBy(old).find((one) => context.match.labelOf(one) === finding.cursor.path) ??
    deadEnd();
  const added = context.declarations
    .partsOf(symbol)
    .filter(({ addedBy }) => addedBy && old.ambientBlocks.includes(addedBy));
  const members = added.flatMap(({ declaration }) => (declaration.kind === "interface" ? declaration.members : []));
  const type = typeName(
    draft,
    { kind: "export", name: "", symbol, ...(draft.publicNameOf(symbol) ?? deadEnd()) },
    symbol,
  );
  text.load(draft.specifierOf(entry));
  text.prove(
    text.declare(symbol.name, type) + `${accessText(draft, draft.choose(draft.resolver.resolveMembers(members)))};`,
  );
}

export function writeForName(draft: Draft, step: ExportStep): void {
  const { finding, context, text } = draft;
  const symbol = step.symbol && draft.versions.former(step.symbol);
  const meanings = symbol && !symbol.alias ? symbol.meanings : Meaning.All;
  switch (finding.rule) {
    case "entry-removed":
      return text.prove(
        `import * as ${text.variable(draft.specifierOf(step.entry))} from ${quote(draft.specifierOf(step.entry))};`,
      );
    case "augmentation-removed":
      if (step.names.length === 0) return useEntry(draft, step);
      return draft.either(
        symbol &&
          context.declarations.kindOf(symbol, Meaning.Type) === "interface" &&
          (() => useAddedMember(draft, step, symbol)),
        () => useName(draft, step, symbol, meanings),
        () => void (text.provingImport = draft.use(step, true, symbol)),
      );
    case "export-removed":
      if (step.names.length === 0) deadEnd();
      return draft.either(
        () => {
          const code = draft.use(step, (meanings & Meaning.Value) !== 0, symbol);
          if (code.includes(".")) deadEnd();
          text.provingImport = code;
        },
        () => useName(draft, step, symbol, meanings),
        // A default import also takes `export =`, and `require` does not.
        step.names.join() === "default" &&
          (() => useName(draft, { ...step, names: [EXPORT_EQUALS, "default"] }, symbol, meanings)),
      );
    case "readonly-added":
      return text.prove(
        `${draft.use(step, true, symbol)} = ${valueFor(draft, { type: referenceTo(whole(symbol ?? deadEnd()), Meaning.Value), name: "value" })};`,
      );
    case "declaration-kind-changed": {
      const type = typeName(draft, step, symbol);
      if (context.declarations.kindOf(symbol!, Meaning.Type) === "type")
        return text.prove(`const record: Record<string, unknown> = ${text.declare(symbol!.name, type)};`);
      text.load(draft.specifierOf(step.entry));
      return text.prove(
        `declare module ${quote(draft.specifierOf(step.entry))} { interface ${step.names.at(-1)} { extra?: string } }`,
      );
    }
    default: {
      const lost = symbol ? meanings & ~context.match.current(symbol).meanings : 0;
      const [member] = symbol ? context.declarations.enumMembersOf(symbol) : [];
      return draft.either(
        lost !== 0 && (() => useName(draft, step, symbol, lost)),
        member && (() => text.prove(`let member: ${draft.use(step, false, symbol)}.${member.name};`)),
        symbol &&
          context.declarations.isGlobal(symbol) &&
          (() => text.prove(`globalThis.${draft.use(step, true, symbol)};`)),
        () => useName(draft, step, symbol, meanings),
        // Behind `export type`, this is the only way to name a value.
        (meanings & Meaning.Value) !== 0 &&
          (() => text.prove(`let ${text.variable("value")}: typeof ${draft.use(step, false, symbol)};`)),
      );
    }
  }
}
