/** From a finished draft to its code, and the lines on which an error proves the finding. */
import type { Draft } from "./draft.js";
import { PROOF, WRITE_OUT } from "./source-text.js";
import { importedType } from "./written-out.js";

export interface Candidate {
  code: string;
  /** The lines, from 1, on which an error proves this finding. */
  provingLines: number[];
  /** The compiler's error codes that this finding would cause. Absent when any will do. */
  errorCodes?: number[];
  /** Set when the code is not final: the checker must first write out the type of the variable at `position`. */
  unfinished?: { position: number; finish(printedType: string): Candidate | undefined };
}

const MAX_LINES = 25;

export function candidateOf(draft: Draft, writtenOut?: string): Candidate | undefined {
  const lines = draft.text.finish(writtenOut);
  const provingLines = lines.flatMap((line, index) => (line.includes(PROOF) ? index + 1 : []));
  if (lines.length > MAX_LINES || provingLines.length === 0) return undefined;
  const marked = `${lines.join("\n").replaceAll(PROOF, "")}\n`;
  const finish = (printed: string): Candidate | undefined => {
    const type = importedType(draft, printed);
    return type === undefined ? undefined : candidateOf(draft, type);
  };
  // The variable's name ends at the colon and space before the mark.
  const position = marked.indexOf(WRITE_OUT) - 3;
  return {
    code: marked.replaceAll(WRITE_OUT, ""),
    provingLines,
    ...(draft.errorCodes && { errorCodes: draft.errorCodes }),
    ...(position >= 0 && { unfinished: { position, finish } }),
  };
}
