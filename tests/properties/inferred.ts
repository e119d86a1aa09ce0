/** Packages whose exports are inferred, from their own types and a dependency's. The seed picks files and imports. */
import { createHash } from "node:crypto";
import fc from "fast-check";
import { type Files, MANIFEST, TSCONFIG } from "../support/project.js";

const declared = (name: string) =>
  `export declare class ${name}<T> { private brand; value: T }
   export declare function make${name}<T>(value: T): ${name}<T>;`;

/** `mould` offers its API flat, under one name and by subpaths. Its `Text` and that of `mould/old` are not the same. */
const DEPENDENCIES: Files = {
  "node_modules/mould/package.json": {
    name: "mould",
    version: "1.0.0",
    type: "module",
    exports: { ".": "./index.d.ts", "./all": "./all.d.ts", "./core": "./core.d.ts", "./old": "./old.d.ts" },
    dependencies: { clay: "1" },
  },
  "node_modules/mould/index.d.ts":
    'import * as m from "./all.js"; export * from "./all.js"; export { m, m as default };',
  "node_modules/mould/all.d.ts": `export * from "clay"; export * as core from "./core.js"; ${declared("Text")}`,
  "node_modules/mould/core.d.ts": declared("Core"),
  "node_modules/mould/old.d.ts": declared("Text"),
};

const MAKERS = ["text", "oldText", "core", "pot", "box", "alias"] as const;
const SHAPES = ["constant", "function", "object", "annotated"] as const;

export interface InferredExport {
  /** Calls around one literal, the outermost first. */
  makers: (typeof MAKERS)[number][];
  mark: number;
  shape: (typeof SHAPES)[number];
}

export const inferredExports: fc.Arbitrary<InferredExport[]> = fc.array(
  fc.record({
    makers: fc.array(fc.constantFrom(...MAKERS), { minLength: 1, maxLength: 3 }),
    mark: fc.nat(2),
    shape: fc.constantFrom(...SHAPES),
  }),
  { minLength: 1, maxLength: 4 },
);

/** Changes one literal, or one class or alias for another. */
export function editedExports(exports: InferredExport[], choice: number): InferredExport[] {
  const edited = exports.map((one) => ({ ...one, makers: [...one.makers] }));
  const one = edited[choice % edited.length];
  const at = Math.floor(choice / 4) % (one.makers.length + 1);
  if (at === one.makers.length) one.mark += 1;
  else one.makers[at] = MAKERS[(MAKERS.indexOf(one.makers[at]) + 1) % MAKERS.length];
  return edited;
}

export function inferredFilesOf(exports: InferredExport[], seed: number): Files {
  let drawn = 0;
  const draw = (below: number) => createHash("md5").update(`${seed} ${drawn++}`).digest().readUInt32BE() % below;
  const pick = <T>(items: T[]) => items[draw(items.length)];
  const sources: Record<string, string> = {};
  const add = (file: string, line: string) =>
    (sources[`src/${file}.ts`] = `${sources[`src/${file}.ts`] ?? ""}${line}\n`);

  const isHoisted = draw(2) === 0;
  const main = [["mould"], ["mould", "m"], ["mould", "default"], ["mould/all"]];
  const routes = {
    text: { name: "Text", ways: main },
    oldText: { name: "Text", ways: [["mould/old"]] },
    core: { name: "Core", ways: [["mould/core"], ...main.map((way) => [...way, "core"])] },
    pot: { name: "Pot", ways: isHoisted ? [...main, ["clay"]] : main },
    box: { name: "Box", ways: [["./own.js"]] },
    alias: { name: "Alias", ways: [["./own.js"]] },
  };

  let aliases = 0;
  function imported(file: string, maker: (typeof MAKERS)[number], prefix: string) {
    const { name, ways } = routes[maker];
    const [specifier, ...path] = [...pick(ways), prefix + name];
    const alias = `i${aliases++}`;
    const isWhole = draw(2) === 0;
    add(file, `import ${isWhole ? `* as ${alias}` : `{ ${path[0]} as ${alias} }`} from "${specifier}";`);
    return [alias, ...path.slice(isWhole ? 0 : 1)].join(".");
  }

  add("own", "export interface Box<T> { inside: T }\nexport type Alias<T> = { value: T };");
  add("own", "export declare function makeBox<T>(value: T): Box<T>;");
  add("own", "export declare function makeAlias<T>(value: T): Alias<T>;");
  exports.forEach(({ makers, mark, shape }, position) => {
    const file = pick(["index", "one", "two"]);
    // An import that only a function body uses.
    if (draw(2)) add(file, `void (() => ${imported(file, pick([...MAKERS]), "make")});`);
    const madeIn = pick([file, "helper"]);
    const call = makers.reduceRight((inner, one) => `${imported(madeIn, one, "make")}(${inner})`, `${mark} as const`);
    let value = call;
    if (madeIn !== file) {
      add(madeIn, `export const make${position} = () => ${call};`);
      add(file, `import { make${position} } from "./helper.js";`);
      value = `make${position}()`;
    }
    const type = () => makers.reduceRight((inner, one) => `${imported(file, one, "")}<${inner}>`, `${mark}`);
    const forms = {
      constant: () => `const e${position} = ${value};`,
      function: () => `function e${position}() { return ${value}; }`,
      object: () => `const e${position} = { member: ${value} };`,
      annotated: () => `const e${position}: ${type()} = ${value};`,
    };
    add(file, `export ${forms[shape]()}`);
    if (file !== "index") add("index", `export { e${position} } from "./${file}.js";`);
  });

  const clay = isHoisted ? "node_modules/clay" : "node_modules/mould/node_modules/clay";
  return {
    "package.json": { ...MANIFEST, dependencies: { mould: "1" } },
    "tsconfig.json": { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, lib: ["es5"] } },
    ...DEPENDENCIES,
    [`${clay}/package.json`]: { name: "clay", version: "1.0.0", type: "module", exports: "./index.d.ts" },
    [`${clay}/index.d.ts`]: declared("Pot"),
    ...sources,
  };
}
