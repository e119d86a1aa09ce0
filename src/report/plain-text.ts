/** The text report of the library, for which nothing else prints the warnings and errors. */
import type { DiffResult, GuardResult, VerifyResult } from "../results.js";
import { checkReport, diffReport, verifyReport } from "./from-results.js";
import type { Report } from "./report.js";
import { asText } from "./text.js";
import { NO_COLOURS, noticeTexts } from "./text-layout.js";

function reportOf(result: GuardResult | DiffResult | VerifyResult): Report {
  if ("entries" in result) return checkReport(result, { update: "api-guard update", init: "api-guard init" });
  return "diffs" in result ? diffReport(result) : verifyReport(result);
}

/** The text report for a result of `check`, `diff` or `verify`, with its warnings and errors and without colour. */
export function textReport(result: GuardResult | DiffResult | VerifyResult): string {
  const layout = { palette: NO_COLOURS };
  const notices = noticeTexts(result.warnings, result.errors, layout).map((notice) => `${notice}\n`);
  return [asText(reportOf(result), layout), notices.join("")].filter((part) => part !== "").join("\n");
}
