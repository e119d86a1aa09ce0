/** Writes the consumers that may prove a finding. None is a witness until it has been compiled against both sides. */
import type { EntryFinding } from "../../verdict/judge.js";
import { ruleOf } from "../../verdict/rules.js";
import { deadEnd, resultsOf } from "./choices.js";
import { Draft } from "./draft.js";
import { writeForInstantiation } from "./instantiation-goals.js";
import { oldObject, ownInterface, writeForEnum, writeForMember } from "./member-goals.js";
import { writeForName } from "./name-goals.js";
import { type Candidate, candidateOf } from "./proving-lines.js";
import { follow, type Route, routesTo } from "./routes.js";
import { writeForOverload, writeForParameter, writeForTypeParameter } from "./signature-goals.js";
import { writeForAssignment, writeForComputed, writeForType } from "./type-goals.js";

function writeAlong(draft: Draft, route: Route): void {
  const { rule, exception, assignment, cursor } = draft.finding;
  const { witness } = ruleOf(rule);
  const last = route.at(-1)!;
  // When `compared` is set, the finding is about the type of a member or export, and not about that member or export
  // itself.
  const isAboutPlace = cursor.compared === undefined;
  if (assignment) return writeForAssignment(draft, assignment);
  if (exception === "first-member") {
    const place = isAboutPlace && last.kind === "member" ? route.slice(0, -1) : route;
    return follow(draft, place, { supply: () => '{ other: "text" }' });
  }
  if (witness === "name" || (rule === "readonly-added" && isAboutPlace && last.kind === "export"))
    return writeForName(draft, last.kind === "export" ? last : deadEnd());
  if (last.kind === "enum-member" || witness === "enum") return writeForEnum(draft, route);
  if (witness === "member" && isAboutPlace && last.kind === "member") return writeForMember(draft, route, last);
  if (witness === "parameter") return writeForParameter(draft, route);
  if (witness === "overload") return writeForOverload(draft, route);
  if (last.kind === "type-parameter") return writeForTypeParameter(draft, route.slice(0, -1), last.name);
  if (witness === "old-object") return follow(draft, route, { supply: (slot) => oldObject(draft, slot) });
  // An index signature of `any` is the only one that an interface meets without declaring it.
  const isIndex = last.kind === "member" && last.members[0]!.kind === "index";
  if (rule === "any-removed" && isIndex && draft.choose([false, true]))
    return follow(draft, route.slice(0, -1), { supply: (slot) => ownInterface(draft, slot, last) });
  writeForType(draft, route);
}

function write(draft: Draft, route: Route): void {
  // A change inside a type parameter's constraint or default can also show in the type arguments themselves.
  const index = route.findLastIndex(({ kind }) => kind === "type-parameter");
  const isInBound = index > 0 && index < route.length - 1;
  const generic = route.slice(0, ["call", "construct"].includes(route[index - 1]?.kind ?? "") ? index - 1 : index);
  draft.either(
    () => writeAlong(draft, route),
    isInBound && (() => writeForTypeParameter(draft, generic, route[index]!.name)),
    route.some(({ kind }) => kind === "operand" || kind === "type-argument") && (() => writeForComputed(draft, route)),
  );
}

/** The likeliest come first, and each is only written when it is asked for. */
export function* candidatesFor(finding: EntryFinding, packageName: string): Iterable<Candidate> {
  const routes = routesTo(finding);
  const seen = new Set<string>();
  for (const writer of finding.computed ? [writeForInstantiation, write] : [write]) {
    const drafts = resultsOf((choose) => {
      const draft = new Draft(finding, packageName, choose);
      draft.text.scoped(() => writer(draft, choose(routes)));
      return draft;
    });
    for (const draft of drafts) {
      const candidate = candidateOf(draft);
      const key = `${candidate?.unfinished?.position} ${candidate?.code}`;
      if (candidate && !seen.has(key)) yield candidate;
      seen.add(key);
    }
  }
}
