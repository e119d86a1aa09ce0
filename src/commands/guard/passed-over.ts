/** Tells of each package that `check` or `update` left out, and why. */
import type { PassedOver, Selected } from "../../project/package/select.js";
import type { GuardResult, Notice } from "../../results.js";
import type { BaseContext } from "../run/context.js";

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
