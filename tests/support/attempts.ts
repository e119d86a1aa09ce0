import { subscribe, unsubscribe } from "node:diagnostics_channel";

function outcomeOf({ oldErrors, newErrors, provingLines, errorCodes, proves }) {
  const listed = (errors) => errors.map(({ line, text }) => `line ${line}, ${text}`).join("; ");
  if (!oldErrors) return "not compiled";
  if (oldErrors.length > 0) return `fails against old: ${listed(oldErrors)}`;
  if (newErrors.length === 0) return "compiles against new";
  if (proves) return `proves it: ${listed(newErrors)}`;
  return `fails for another reason than ${errorCodes?.join(" or ") ?? "an error"} on line ${provingLines.join(" or ")}: ${listed(newErrors)}`;
}

/** Runs a command of the library, and lists each candidate for a witness with what became of it. */
export async function withAttempts<T>(run: () => Promise<T>) {
  const attempts: { rule: string; path: string; isCertain: boolean; code: string; outcome: string }[] = [];
  const listen = ({ finding, ...attempt }) =>
    attempts.push({
      rule: finding.rule,
      path: finding.cursor.path,
      isCertain: finding.isCertain,
      code: attempt.code,
      outcome: outcomeOf(attempt),
    });
  subscribe("api-guard:witness", listen);
  try {
    return { result: await run(), attempts };
  } finally {
    unsubscribe("api-guard:witness", listen);
  }
}
