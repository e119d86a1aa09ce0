/**
 * API_GUARD_RUNS sets how many pairs of APIs are tried, in tens, and API_GUARD_SEED which.
 *
 * A batch of pairs is one package with one pair on each line, so it takes one diff and two compiles.
 */
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { diff } from "../../src/index.js";
import { groupBy } from "../../src/util/collections.js";
import { compileErrors } from "../support/consumer.js";
import { folder, typesPackage } from "../support/project.js";
import { seed } from "../support/seed.js";
import { Consumers, PRELUDE } from "./api-consumers.js";
import { edited } from "./api-edits.js";
import { printApi } from "./api-text.js";
import { Dice, randomApi } from "./apis.js";

const count = 10 * Number(process.env.API_GUARD_RUNS ?? 50);
const BATCH = 500;
const MAX_CONSUMERS = 40;

/** An error in a branch that can no longer be reached, which the policy does not count. */
const DEAD_CODE = /TS(2367|2678) |TS2339 .* on type 'never'|TS2488 Type 'never'/s;

function randomPair(dice: Dice, id: number) {
  const api = randomApi(dice, id);
  const pair = { old: printApi(api), new: printApi(api) };
  while (pair.new === pair.old) pair.new = printApi(edited(api, dice));
  const consumers = new Consumers(api).all();
  while (consumers.length > MAX_CONSUMERS) consumers.splice(dice.below(consumers.length), 1);
  return { ...pair, consumers, exports: api.filter((one) => one.isExported).map(({ name }) => name) };
}

type Pair = ReturnType<typeof randomPair>;

const declarationsOf = (pairs: Pair[], side: "old" | "new") =>
  `${pairs.map((pair) => pair[side]).join("\n")}\nexport {};`;

/** For each pair, the errors in its declarations and the consumers that fail. */
function compile(pairs: Pair[], side: "old" | "new") {
  const lines = pairs.flatMap(({ consumers }, id) => consumers.map((code) => ({ id, code })));
  const imports = `import { ${pairs.flatMap((pair) => pair.exports).join(", ")} } from "pkg";`;
  // A function for each statement keeps the compiler's flow analysis short.
  const consumer = [`${imports} ${PRELUDE}`, ...lines.map(({ code }) => `() => { ${code} };`)].join("\n");
  const files = { "package.json": '{"types":"index.d.ts"}', "index.d.ts": declarationsOf(pairs, side) };
  const errors = compileErrors(folder(), files, consumer, { lib: ["lib.es2015.d.ts"] });
  const results = pairs.map(() => ({ invalid: [] as string[], failing: [] as { code: string; errors: string[] }[] }));
  for (const [place, found] of groupBy(errors, (error) => error.split(" ")[0])) {
    const [file, line] = place.split(":");
    if (file !== "consumer.ts") results[Number(line) - 1].invalid.push(...found);
    else {
      const { id, code } = lines[Number(line) - 2];
      results[id].failing.push({ code, errors: found });
    }
  }
  return results;
}

async function outcomesOf(pairs: Pair[]) {
  const [oldResults, newResults] = [compile(pairs, "old"), compile(pairs, "new")];
  const { changes } = await diff({
    witnesses: false,
    old: typesPackage({ "index.d.ts": declarationsOf(pairs, "old") }),
    new: typesPackage({ "index.d.ts": declarationsOf(pairs, "new") }),
  });
  const changesById = groupBy(changes, ({ path }) => Number(/_(\d+)/.exec(path)![1]));
  return pairs.map((pair, id) => ({
    old: pair.old,
    new: pair.new,
    faults: [...oldResults[id].invalid, ...oldResults[id].failing],
    isValid: newResults[id].invalid.length === 0,
    verdict: (changesById.get(id) ?? []).map(({ bump, rule, path }) => `${bump} ${rule} ${path}`),
    broken: newResults[id].failing.find(({ errors }) => !errors.some((error) => DEAD_CODE.test(error))),
  }));
}

test(
  "ordinary code still compiles whenever the verdict is below major",
  async () => {
    const streams = fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), { seed, numRuns: Math.ceil(count / BATCH) });
    const outcomes = [];
    for (const stream of streams) {
      const dice = new Dice(stream);
      const length = Math.min(BATCH, count - outcomes.length);
      outcomes.push(...(await outcomesOf(Array.from({ length }, (_, id) => randomPair(dice, id)))));
    }
    const valid = outcomes.filter(({ isValid }) => isValid);
    const belowMajor = valid.filter(({ verdict }) => !verdict.some((one) => one.startsWith("major")));

    // What fails against the old version is a fault of the generator.
    expect(outcomes.filter(({ faults }) => faults.length > 0)).toEqual([]);
    expect(belowMajor.filter(({ broken }) => broken)).toEqual([]);
    expect(belowMajor.length / count).toBeGreaterThan(0.2);
    expect(valid.filter(({ broken }) => broken).length / count).toBeGreaterThan(0.2);
  },
  60_000 + count * 100,
);
