/** Writes the consumers that may prove a finding. None is a witness until it has been compiled against both sides. */
import { isIdentifierName } from "../../../util/identifiers.js";
import { quote } from "../../../util/text.js";
import type { EntryFinding } from "../../judge.js";

export interface Candidate {
  code: string;
  /** The lines, from 1, on which an error proves this finding. */
  provingLines: number[];
  /** The compiler's error codes that this finding would cause. Absent when any will do. */
  errorCodes?: number[];
}

/** The likeliest come first, and each is only written when it is asked for. */
export function* candidatesFor({ rule, entry, cursor }: EntryFinding, packageName: string): Iterable<Candidate> {
  const specifier = quote(packageName + entry.subpath.slice(1));
  const { step } = cursor.accessPath;
  if (rule === "entry-removed") yield { code: `import * as entry from ${specifier};\n`, provingLines: [1] };
  if (rule === "export-removed" && step.kind === "export" && isIdentifierName(step.names.join(".")))
    yield { code: `import { ${step.names[0]} } from ${specifier};\n`, provingLines: [1] };
}
