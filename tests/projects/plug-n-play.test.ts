import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { beforeAll, expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { goldenText, refusal } from "../support/outcomes.js";
import { cli, folder, MANIFEST, plainEnv, read, readTree, ROOT, TSCONFIG, write } from "../support/project.js";
import { archive, commit, shipped, under } from "../support/versions.js";

const ARCHIVES = folder();
const packed = (name) => `file:${ARCHIVES}/${name}.tgz`.replaceAll("\\", "/");

const PACKAGES = {
  unit: shipped("unit", "1.0.0", 'export declare const unit: "m";'),
  "unit-2": shipped("unit", "2.0.0", 'export declare const unit: "km";'),
  // Its peer makes Yarn list it under a virtual path.
  ruler: shipped("ruler", "1.0.0", 'export { unit } from "unit"; export { mark } from "chalk";', {
    dependencies: { unit: packed("unit") },
    peerDependencies: { chalk: "*" },
  }),
  chalk: shipped("chalk", "1.0.0", 'export declare const mark: "white";', { preferUnplugged: true }),
  types: shipped("@types/room", "1.0.0", "declare const room: 7;"),
  base: { "package.json": { name: "base", version: "1.0.0" }, "tsconfig.json": { compilerOptions: { strict: false } } },
};

const manifest = (name, more) => ({ ...MANIFEST, name, ...more });
const CORE = {
  dependencies: { ruler: packed("ruler"), other: packed("unit-2") },
  peerDependencies: { chalk: "*" },
  devDependencies: { chalk: packed("chalk"), "@types/room": packed("types"), base: packed("base") },
};
const PROJECT = {
  "package.json": { private: true, workspaces: ["core", "app"] },
  ".gitignore": ".yarn\n.pnp.*\nnode_modules",
  "core/package.json": manifest("core", CORE),
  "core/tsconfig.json": {
    extends: "base/tsconfig.json",
    compilerOptions: { module: "nodenext", rootDir: "src", outDir: "dist", types: ["room"] },
  },
  "core/src/index.ts": `import { mark, unit } from "ruler"; import { unit as other } from "other";
    export const all = [mark, unit, other, room] as const; export const loose = (a: boolean) => (a ? 1 : undefined);`,
  "app/package.json": manifest("app", { dependencies: { core: "workspace:^", chalk: packed("chalk") } }),
  "app/tsconfig.json": TSCONFIG,
  "app/src/index.ts": 'import { all } from "core"; export const second = all[1];',
};

function install(cwd, variables = {}) {
  const settings = { ENABLE_NETWORK: "0", ENABLE_TELEMETRY: "0", ENABLE_IMMUTABLE_INSTALLS: "0", ...variables };
  const env = Object.entries({ GLOBAL_FOLDER: `${cwd}/.yarn/global`, ENABLE_GLOBAL_CACHE: "0", ...settings });
  execFileSync(process.execPath, [`${ROOT}/node_modules/@yarnpkg/cli-dist/bin/yarn.js`, "install"], {
    cwd: write(cwd, fs.existsSync(`${cwd}/yarn.lock`) ? {} : { "yarn.lock": "" }),
    env: plainEnv(Object.fromEntries(env.map(([name, value]) => [`YARN_${name}`, value]))),
  });
  return cwd;
}

const goldensIn = (dir) => [readTree(`${dir}/core/golden`), readTree(`${dir}/app/golden`)];

let guarded;
/** Yarn's paths are relative, so a copy needs no install. */
function copy(files = {}) {
  const dir = folder();
  fs.cpSync(guarded, dir, { recursive: true });
  return write(dir, files);
}

beforeAll(async () => {
  for (const [name, files] of Object.entries(PACKAGES))
    write(ARCHIVES, { [`${name}.tgz`]: archive(under("package", files)) });
  guarded = install(folder(PROJECT));
  write(guarded, { ".pnp.cjs": read(guarded, ".pnp.cjs").replace('"use strict";', 'throw new Error("It was run.");') });
  await update({ cwd: guarded });
});

test("aliases, peers, unplugged packages, @types and a base tsconfig give the goldens of node_modules", async () => {
  expect(fs.existsSync(`${guarded}/node_modules`)).toBe(false);
  expect(read(guarded, "core/golden/index.d.ts")).toMatch(/\["white", "m", "km", 7\].*=> number;/s);
  expect(read(guarded, "app/golden/index.d.ts")).toContain('"m"');
  const plain = install(folder(PROJECT), { NODE_LINKER: "node-modules" });
  await update({ cwd: plain });
  expect(goldensIn(guarded)).toEqual(goldensIn(plain));
});

test("the table may have a file of its own, and the zips may be compressed and lie elsewhere", async () => {
  const settings = { PNP_ENABLE_INLINING: "0", COMPRESSION_LEVEL: "9", ENABLE_GLOBAL_CACHE: "1" };
  const cwd = install(folder(PROJECT), { ...settings, GLOBAL_FOLDER: folder() });
  await update({ cwd });
  expect(goldensIn(cwd)).toEqual(goldensIn(guarded));
});

test.each([
  ["3.8", (json) => `JSON.parse('${json.replace(/[\\'\n]/g, "\\$&")}')`],
  ["3.1", (json) => json.replaceAll('"HARD"', '"HARD",')],
])("the table is found where Yarn %s writes it", async (_, spell) => {
  const json = /^'(\{.*?\n\})';/ms.exec(read(guarded, ".pnp.cjs"))[1].replace(/\\(.)/gs, "$1");
  const cwd = copy({ ".pnp.cjs": `function f() {\n  return hydrateRuntimeState(${spell(json)}, {basePath});\n}` });
  expect((await check({ cwd: `${cwd}/core` })).ok).toBe(true);
});

test("a project is found from a member, and from outside", async () => {
  expect((await check({ cwd: `${guarded}/core` })).ok).toBe(true);
  expect((await check({ cwd: folder(), dirs: [guarded] })).ok).toBe(true);
});

test("a commit is read with today's dependencies", async () => {
  const cwd = commit(copy({ "core/golden": null, "app/golden": null }));
  expect(await diff({ cwd, old: "git:HEAD" })).toMatchObject({ bump: "none", errors: [] });
  write(cwd, { "core/src/index.ts": PROJECT["core/src/index.ts"].replace("mark, unit, other", "unit, unit, other") });
  expect(await diff({ cwd, old: "git:HEAD" })).toMatchObject({ bump: "major", errors: [] });
});

const zipOf = (dir, name) =>
  `${dir}/.yarn/cache/${fs.readdirSync(`${dir}/.yarn/cache`).find((zip) => zip.startsWith(name))}`;
const edit = (file, from, to) => fs.writeFileSync(file, fs.readFileSync(file, "latin1").replace(from, to), "latin1");

test.each([
  ["a zip", (cwd) => edit(zipOf(cwd, "unit"), '"m"', '"s"')],
  ["the table", (cwd) => edit(`${cwd}/.pnp.cjs`, /[^"]+\/node_modules\/unit\//, "./other/")],
])("the cache answers until %s changes", (_, change) => {
  const cwd = copy(under("other", PACKAGES["unit-2"]));
  const cached = () => cli(cwd, ["check", "--cache", "--filter", "core"], { NODE_DEBUG: "child_process" });
  cached();
  expect(cached()).toMatchObject({ status: 0, stderr: expect.not.stringContaining("--api") });
  change(cwd);
  expect(cached().status).toBe(1);
});

test("a damaged zip or table is named, and a missing zip is a missing dependency", async () => {
  const [damaged, missing] = [copy(), copy()];
  fs.writeFileSync(zipOf(damaged, "ruler"), "This is no zip, although it is long enough.");
  expect(await refusal(`${damaged}/core`)).toMatch(/Yarn's archive .*ruler.*\.zip cannot be read.*yarn install/);
  fs.rmSync(zipOf(missing, "ruler"));
  expect(await refusal(`${missing}/core`)).toMatch(/^unresolved .*"ruler"/);
  expect(await refusal(copy({ ".pnp.cjs": "" }))).toMatch(/^package \.pnp\.cjs .*no table of packages/);
});

test("a later install into node_modules wins over a .pnp.cjs that was left behind", async () => {
  const cwd = folder({
    ".pnp.cjs": "",
    "package.json": manifest("lib", { dependencies: { unit: "1" } }),
    "tsconfig.json": TSCONFIG,
    "src/index.ts": 'import { unit } from "unit"; export const units = [unit] as const;',
    ...under("node_modules/unit", PACKAGES.unit),
  });
  expect(await goldenText(cwd)).toContain('["m"]');
});
