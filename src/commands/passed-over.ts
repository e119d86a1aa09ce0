/** Tells of each package that `check` or `update` left out, and why. */
import type { PassedOver, Selected } from "../package/select.js";
import type { GuardResult, Notice } from "../results.js";
import type { BaseContext } from "./context.js";
import type { PackageApi } from "./read-api.js";

/** Goldens that hold nothing guard nothing, as when the file that was read is a program and not the library. */
export function emptyApiWarnings(
  { packageContext: { pkg }, files }: PackageApi,
  goldens: { text: string }[],
): Notice[] {
  if (goldens.some(({ text }) => text.replace(/^\/\/ .*\n/gm, "").trim() !== "export {};")) return [];
  const message =
    'The package exports nothing, so its golden is empty. If its API is in another file, name that in the setting "entries".';
  return [{ package: pkg.name, message, file: files[0]?.file ?? pkg.file }];
}

export function withPassedOver(
  command: BaseContext,
  result: GuardResult,
  passedOver: PassedOver[],
  awaitingUpdate: Selected[],
): GuardResult {
  const notice = ({ name, dir }: Selected, message: string): Notice => ({
    package: name,
    message,
    file: command.shown(dir),
  });
  const skipped = passedOver.flatMap(({ name, reason, isUnreadable }) =>
    isUnreadable ? [] : { package: name, reason },
  );
  const unreadable = passedOver.filter(({ isUnreadable }) => isUnreadable);
  const warnings = [
    ...result.warnings,
    ...unreadable.map((one) => notice(one, `${one.name} ${one.reason}, so it is not guarded.`)),
    ...awaitingUpdate.map((one) =>
      notice(one, `${one.name} has no goldens yet. Run api-guard update to guard it too.`),
    ),
  ];
  return { ...result, warnings, ...(skipped.length > 0 && { skipped }) };
}
