/** API_GUARD_RUNS sets how many pairs of APIs are tried, in tens, and API_GUARD_SEED which. */
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { driftOfApis, hasDrifted } from "../../src/drift/drift.js";
import { withoutEquivalent } from "../../src/drift/equivalent.js";
import { ApiReader } from "../../src/drift/reader.js";
import { groupBy } from "../../src/util/collections.js";
import { compileErrors } from "../support/consumer.js";
import { nextCompiler } from "../support/flattening.js";
import { folder } from "../support/project.js";
import { seed } from "../support/seed.js";
import { Dice } from "./apis.js";
import { randomRefactor } from "./refactors.js";

const count = 10 * Number(process.env.API_GUARD_RUNS ?? 50);
const BATCH = 250;

/** `show(value)` is always an error, whose text spells the value's type without the name of any declaration. */
const PRELUDE = `
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Text<T, Depth extends 0[] = []> = 0 extends 1 & T ? "any" : [T] extends [never] ? "never" : Depth["length"] extends 3 ? ""
  : T extends string | number | boolean | null | undefined ? (T extends object ? "brand" : \`=\${T}\`)
  : T extends symbol ? "symbol" : T extends void ? "void"
  : T extends readonly (infer Item)[] ? \`[\${T["length"]} \${T extends unknown[] ? "" : "readonly"} \${Text<Item, [...Depth, 0]>}]\`
  : T extends (...all: infer P) => infer R ? \`(\${Text<P | R, [...Depth, 0]>})\`
  : T extends Promise<infer V> ? \`<\${Text<V, [...Depth, 0]>}>\`
  : unknown extends T ? "unknown"
  : "{}" | { [K in keyof T & string]: \`\${K} \${Same<Pick<T, K>, Readonly<Pick<T, K>>>} \${Text<T[K], [...Depth, 0]>}\` }[keyof T & string];
declare function show<T>(value: T): \`\${Text<T>}\`;
declare const flag: boolean;
enum Kind { A, B }`.replaceAll("\n", " ");

const SHOWN = [
  "get()",
  "other()",
  "infer(get())",
  "infer(other())",
  "take(make())",
  "first(get())",
  "lookUp(get())",
  "flag ? get() : other()",
  "[get(), other()]",
  "{ ...get() }",
  "get()(1)",
  "get()('line')",
  "on(get())",
  'on("line")',
  "on(null)",
  "on(true)",
  "null! as Check<[1] | 2>",
  "null! as Generic<Shape>",
];
const CALLS = [
  "put(get());",
  "put(other());",
  'put("line");',
  "put(Kind.A);",
  "put({ a: '', extra: 1 });",
  "put();",
  "let value = get(); value = other();",
  "let value = other(); value = get();",
  ...SHOWN.map((code) => `show(${code}) satisfies 0;`),
].map((code) =>
  code
    .replace(/\b(get|other|put|infer|take|make|first|lookUp|Check|Generic|Shape)\b/g, "api.$1")
    .replace(/\bon\(/, "(null! as api.Emitter).on("),
);

type Pair = ReturnType<typeof randomRefactor>;

/** For each pair, what the compiler says of its declarations and of the consumers. */
function compile(pairs: Pair[], side: "old" | "new") {
  const files = Object.fromEntries(pairs.map((pair, id) => [`${id}.d.ts`, pair[side]]));
  const lines = pairs.flatMap((_, id) =>
    CALLS.map(
      (code, at) =>
        `${at === 0 ? `import * as api${id} from "pkg/${id}";` : ""} () => { ${code.replaceAll("api.", `api${id}.`)} };`,
    ),
  );
  const options = { lib: ["lib.es2015.d.ts"], noErrorTruncation: true };
  const errors = compileErrors(folder(), files, [PRELUDE, ...lines].join("\n"), options);
  const byPair = groupBy(errors, (error) => {
    const [, file, line] = /^(?:node_modules\/pkg\/(\d+))?.*?:(\d+) /.exec(error)!;
    return file ? Number(file) : Math.floor((Number(line) - 2) / CALLS.length);
  });
  expect(byPair.get(-1)).toBeUndefined();
  return pairs.map((_, id) => {
    const own = byPair.get(id) ?? [];
    // Other messages hold the names of declarations, and an error's code depends on which reason is given first.
    const results = own.map((error) => (error.includes("the expected type '0'") ? error : error.split(" ")[0]));
    return { isValid: own.every((error) => error.startsWith("consumer.ts")), results };
  });
}

/** What `check` does with goldens whose bytes differ. */
async function passes(pair: Pair, dir: string) {
  const reader = new ApiReader(nextCompiler(), undefined);
  const [oldApi, newApi] = [pair.old, pair.new].map((text) => {
    const golden = { format: 2, path: "index.d.ts", entry: { subpath: ".", conditions: [] }, text };
    return { ...reader.readGoldens([golden], dir, { dir, paths: {}, overrides: [] }), isGolden: false };
  });
  const drift = await withoutEquivalent(reader, driftOfApis(reader, oldApi, newApi));
  reader.dispose();
  return !hasDrifted(drift);
}

test(
  "consumers get the same types and errors from both versions whenever check passes",
  async () => {
    const streams = fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), { seed, numRuns: Math.ceil(count / BATCH) });
    const dir = folder();
    const outcomes = [];
    for (const stream of streams) {
      const dice = new Dice(stream);
      const pairs = Array.from({ length: Math.min(BATCH, count - outcomes.length) }, () => randomRefactor(dice));
      const [before, after] = [compile(pairs, "old"), compile(pairs, "new")];
      for (const [id, pair] of pairs.entries()) {
        const isTried = before[id].isValid && after[id].isValid && pair.old !== pair.new;
        const [was, is] = [before[id].results, after[id].results];
        const differences = [...was.filter((one) => !is.includes(one)), ...is.filter((one) => !was.includes(one))];
        outcomes.push({ ...pair, differences, passes: isTried && (await passes(pair, dir)), isTried });
      }
    }
    const tried = outcomes.filter(({ isTried }) => isTried);
    expect(tried.filter((one) => one.passes && one.differences.length > 0).slice(0, 3)).toEqual([]);
    expect(tried.filter((one) => one.passes).length / count).toBeGreaterThan(0.15);
    expect(tried.filter((one) => one.differences.length > 0).length / count).toBeGreaterThan(0.03);
  },
  60_000 + count * 200,
);
