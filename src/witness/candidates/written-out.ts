/** Turns a type that the checker printed into one that a consumer could have written. */
import { Meaning } from "../../model/api.js";
import type { Draft } from "./draft.js";

const MAX_LENGTH = 240;
/** Ordinary code does not take types apart or name files. The checker writes `...` where it cuts a type short. */
const NOT_ORDINARY = /\b(?:keyof|infer|typeof|import|(?:Constructor)?Parameters)\b|\.\.\. |\.\.\.>|\p{Cc}/u;
/** A string literal, or a name that no colon follows and so is no key. */
const STRING_OR_NAME = /"(?:[^"\\]|\\.)*"|(?<![.$\w])[$A-Z_a-z][$\w]*(?![$\w]|\??:)/g;

/** Imports the exports that the type names. Returns undefined for a type that is no use to a reader. */
export function importedType(draft: Draft, printed: string): string | undefined {
  if (printed.length > MAX_LENGTH || NOT_ORDINARY.test(printed) || printed === "any") return undefined;
  return printed.replaceAll("; }", " }").replace(STRING_OR_NAME, (name) => {
    const symbol = draft.versions.exportNamed(name, draft.finding.entry);
    // A package may export a function named `string`.
    const publicName = symbol && symbol.meanings !== Meaning.Value && draft.publicNameOf(symbol);
    return publicName ? draft.use(publicName, false, symbol) : name;
  });
}
