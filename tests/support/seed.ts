import { randomInt } from "node:crypto";

function chooseSeed(setting: string) {
  if (/^-?\d+$/.test(setting)) return Number(setting);
  if (setting !== "random") throw new Error(`API_GUARD_SEED is "${setting}". Set it to an integer or to "random".`);
  const drawn = randomInt(2 ** 31);
  process.stderr.write(`Repeat this run with API_GUARD_SEED=${drawn}\n`);
  return drawn;
}

/** The seed of the property tests. It is fixed unless API_GUARD_SEED gives another, or is `random`. */
export const seed = chooseSeed(process.env.API_GUARD_SEED || "1");
