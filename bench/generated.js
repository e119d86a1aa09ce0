/** Workloads made of generated source. */
import fs from "node:fs";
import path from "node:path";
import { writeFiles } from "./files.js";
import { ES_LIB, sourcePackage } from "./layout.js";

const DECLARATIONS_PER_GROUP = 5;
const GROUPS_PER_FILE = 4;
const GROUPS_PER_CHANGE = 20;
const DECLARATIONS_PER_MEMBER = 100;

const range = (length) => Array.from({ length }, (_, index) => index);

/** Five declarations, one of them reachable but not exported, and one with an inferred type. */
const group = (id, parent, limitType) => `
interface State${id} { attempts: number; mode: Mode${id} }
export type Mode${id} = "idle" | "busy" | "step-${id}";
/** The settings of one service. */
export interface Options${id}<T = unknown> {
  name: string;
  limit?: ${limitType};
  parent?: ${parent};
  onChange?(value: T, state: State${id}): void;
}
export class Service${id}<T> {
  private runs = 0;
  constructor(readonly options: Options${id}<T>) {}
  async run(input: readonly T[]): Promise<Map<string, T>> {
    return new Map(input.map((item) => [String(this.runs++), item]));
  }
}
export function create${id}<T>(options: Options${id}<T>) {
  return { service: new Service${id}(options), mode: "idle" as Mode${id} };
}
`;

/** Files import each other as a tree. The first takes its parent type from the package `base`, if there is one. */
function sources(declarations, { changed = false, groupsPerChange = GROUPS_PER_CHANGE, base } = {}) {
  const files = range(declarations / DECLARATIONS_PER_GROUP / GROUPS_PER_FILE).map((file) => {
    const parentFile = Math.floor((file - 1) / 2);
    const from = file > 0 ? `./part${parentFile}.js` : base;
    const parent = `Options${Math.max(parentFile, 0) * GROUPS_PER_FILE}`;
    const header = from ? `import type { ${parent} as Parent } from "${from}";\n` : "";
    const groups = range(GROUPS_PER_FILE).map((offset) => {
      const id = file * GROUPS_PER_FILE + offset;
      return group(id, from ? "Parent" : "string", changed && id % groupsPerChange === 0 ? "string" : "number");
    });
    return [`src/part${file}.ts`, header + groups.join("")];
  });
  const index = files.map((_, file) => `export * from "./part${file}.js";\n`).join("");
  return { ...Object.fromEntries(files), "src/index.ts": index };
}

/** With `changed`, one declaration in a hundred has a breaking change, so that the verdict grows with the API. */
export function writeGenerated(dir, declarations, { changed } = {}) {
  writeFiles(dir, { ...sourcePackage({ name: "generated", lib: ES_LIB }), ...sources(declarations, { changed }) });
}

/** A package in which `changed` gives one breaking change in every group, and so that many findings. */
export function writeFindings(dir, findings, { changed } = {}) {
  const files = sources(findings * DECLARATIONS_PER_GROUP, { changed, groupsPerChange: 1 });
  writeFiles(dir, { ...sourcePackage({ name: "generated", lib: ES_LIB }), ...files });
}

/** Declarations with one part that changes, by the way in which they grow. */
export const GROWING = {
  overloads: (size, leaf) => {
    const on = (id) => `  on(event: "event${id}", listener: (payload: { id${id}: ${leaf} }) => void): this;\n`;
    return `export interface Hooks {\n${range(size).map(on).join("")}}\n`;
  },
  levels: (size, leaf) =>
    `export declare function set(tree: ${"{ a: ".repeat(size)}${leaf}${" }".repeat(size)}): void;\n`,
  // The shape of a client that is generated from an API description.
  lookups: (size, leaf) => {
    const schemas = range(size).map((id) => `    item${id}: { id: ${leaf}; name${id}: string };\n`);
    const getters = range(size).map((id) => `  get${id}(): Components["schemas"]["item${id}"];\n`);
    return `interface Components {\n  schemas: {\n${schemas.join("")}  };\n}\nexport interface Client {\n${getters.join("")}}\nexport {};\n`;
  },
};

export function writeGrowing(dir, shape, size, { changed } = {}) {
  writeFiles(dir, {
    "package.json": { name: "generated", version: "1.0.0", type: "module", types: "index.d.ts" },
    "index.d.ts": GROWING[shape](size, changed ? "string" : "number"),
  });
}

export const MEMBERS = range(30).map((index) => `packages/member${index}`);

/** An npm workspace whose members depend on each other as a tree. */
export function writeWorkspace(dir) {
  const nameOf = (index) => `@generated/member${index}`;
  writeFiles(dir, {
    "package.json": { name: "workspace", private: true, workspaces: ["packages/*"] },
    "tsconfig.json": { files: [], references: MEMBERS.map((member) => ({ path: member })) },
  });
  fs.mkdirSync(path.join(dir, "node_modules/@generated"), { recursive: true });
  for (const [index, member] of MEMBERS.entries()) {
    const parent = Math.floor((index - 1) / 2);
    const base = index > 0 ? nameOf(parent) : undefined;
    const layout = sourcePackage({
      name: nameOf(index),
      lib: ES_LIB,
      dependencies: base && { [base]: "1.0.0" },
      options: { composite: true, tsBuildInfoFile: "dist/tsconfig.tsbuildinfo" },
      references: base ? [{ path: `../member${parent}` }] : [],
    });
    writeFiles(path.join(dir, member), { ...layout, ...sources(DECLARATIONS_PER_MEMBER, { base }) });
    fs.symlinkSync(`../../${member}`, path.join(dir, "node_modules", nameOf(index)));
  }
}
