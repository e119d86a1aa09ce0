import { expect, test } from "@jest/globals";
import fs from "node:fs";
import { check, update } from "../../src/index.js";
import { folder } from "../support/project.js";

const manifest = { name: "pkg", version: "1.0.0", types: "index.d.ts" };
const ADDED = "export declare const added: 1;";

/** The findings against the goldens once the comment `here` in index.d.ts has become `addition`. */
async function findingsAfter(files: Record<string, string>, addition: string) {
  const cwd = folder({ "package.json": manifest, ...files });
  await update({ cwd });
  fs.writeFileSync(`${cwd}/index.d.ts`, files["index.d.ts"]!.replace("/* here */", addition));
  const { changes } = await check({ cwd });
  return changes.map(({ rule, path }) => `${rule} ${path}`);
}

test("an entry that names itself does not count a new export twice", async () => {
  const types = `
    export declare class Client { private id }
    type All = (typeof import("./index.js"))[keyof typeof import("./index.js")];
    export declare function use(one: Extract<All, typeof Client>): All;
    /* here */ export {};`;
  expect(await findingsAfter({ "index.d.ts": types }, ADDED)).toEqual(["export-added added"]);
});

test("a declared module that names itself does not count a new export twice", async () => {
  const types = `declare module "lib" {
    export const version: string;
    export function self(): keyof typeof import("lib");
    /* here */
  }`;
  expect(await findingsAfter({ "index.d.ts": types }, "export const added: 1;")).toEqual(['export-added "lib".added']);
});

test("a namespace behind `export =` that has its own default export is still itself", async () => {
  const types = `
    type Uri = typeof uri;
    declare namespace uri { export const uri: Uri; export { uri as default }; /* here */ }
    export = uri;`;
  expect(await findingsAfter({ "index.d.ts": types }, "export const added: 1;")).toEqual(["export-added added"]);
});

test("a name with both a bundler's number and a golden's suffix matches its declaration", async () => {
  const part = (name: string) =>
    `type Route$1 = { ${name}: 1 }; export declare function ${name}<T extends Route$1>(route: T): void; export {};`;
  const files = {
    "index.d.ts": 'export * from "./read.js"; export * from "./write.js"; /* here */',
    "read.d.ts": part("read"),
    "write.d.ts": part("write"),
  };
  expect(await findingsAfter(files, ADDED)).toEqual(["export-added added"]);
});

test("a global namespace that re-exports a type is no value, and its alias is followed", async () => {
  const files = {
    "index.d.ts": `
      import "./buffer.js";
      declare global { namespace Host { interface Stream { encoding: Encoding } } }
      /* here */ export {};`,
    "buffer.d.ts": 'declare global { namespace Host { export { Encoding }; } type Encoding = "utf8"; } export {};',
  };
  expect(await findingsAfter(files, ADDED)).toEqual(["export-added added"]);
});

test("a global namespace that loses its last value is reported", async () => {
  const types = (member: string) => `declare namespace Host { interface Stream {} ${member} }`;
  const cwd = folder({ "package.json": manifest, "index.d.ts": types("namespace Inner { const size: 1 }") });
  await update({ cwd });
  fs.writeFileSync(`${cwd}/index.d.ts`, types(""));
  const { changes } = await check({ cwd });
  expect(changes.map(({ rule, path }) => `${rule} ${path}`)).toContain("meaning-removed global.Host");
});

test("a script whose globals name a dependency's global passes after its golden was reformatted", async () => {
  const cwd = folder({
    "package.json": { ...manifest, dependencies: { dom: "1" } },
    "index.d.ts": '/// <reference path="./loader.d.ts" />\ndeclare function find(): Query;',
    "loader.d.ts": 'import { version } from "dom"; export declare const used: typeof version;',
    "node_modules/dom/package.json": { name: "dom", version: "1.0.0", types: "index.d.ts" },
    "node_modules/dom/index.d.ts": "export declare const version: 1; declare global { interface Query {} }",
  });
  await update({ cwd });
  expect(fs.readdirSync(`${cwd}/golden`)).toEqual(["index.d.ts"]);
  fs.appendFileSync(`${cwd}/golden/index.d.ts`, "\n\n");
  expect((await check({ cwd })).ok).toBe(true);
});

test("a wildcard module with attributes beside a global alias is read, and does not hang", async () => {
  const files = {
    "index.d.ts": `
      /// <reference path="./wildcard.d.ts" />
      import * as lib from "lib";
      declare global { export import Arguments = lib.Options; }
      /* here */ export {};`,
    "wildcard.d.ts": `
      declare module "lib" { export interface Options {} }
      declare module "*" with { type: "text" } { const text: string; export = text; }`,
  };
  expect(await findingsAfter(files, ADDED)).toEqual(["export-added added"]);
});

test("format 1 goldens pass while their support file holds what the script now does, and not once it differs", async () => {
  const cwd = folder({
    "package.json": manifest,
    "index.d.ts": "declare function find(): string;",
    "golden/index.d.ts":
      '// api-guard golden v1: entry ".". Update with `api-guard update`.\n\n/// <reference path="./_shared.d.ts" />\n',
    "golden/_shared.d.ts":
      "// api-guard golden v1: shared by entries. Update with `api-guard update`.\n\n" +
      "declare global {\n  function find(): string;\n}\n\nexport {};\n",
  });
  expect((await check({ cwd })).ok).toBe(true);

  fs.writeFileSync(`${cwd}/index.d.ts`, "declare function find(): number;");
  expect((await check({ cwd })).bump).toBe("major");
  await update({ cwd });
  expect(fs.readdirSync(`${cwd}/golden`)).toEqual(["index.d.ts"]);
});
