import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { cachedWorkspace } from "../support/cached-workspace.js";
import { cli, folder, MANIFEST, read, write } from "../support/project.js";

const FILE = "node_modules/.cache/api-guard/check";

/** Node's debug log shows each process that is started. */
function cached(cwd, ...args) {
  const { status, stdout, stderr } = cli(cwd, ["check", "--cache", ...args], { NODE_DEBUG: "child_process" });
  return { status, stdout, startsCompiler: stderr.includes("--api") };
}

test("it is off by default, and a second run gives the same report without the compiler", async () => {
  const cwd = await cachedWorkspace();
  const { stdout } = cli(cwd, ["check", "--format", "json"]);
  expect(fs.existsSync(`${cwd}/node_modules/.cache`)).toBe(false);
  expect(cached(cwd, "--format", "json")).toEqual({ status: 0, stdout, startsCompiler: true });
  expect(cached(cwd, "--format", "json")).toEqual({ status: 0, stdout, startsCompiler: false });
});

test("an edit to a member leaves those alone that do not import it", async () => {
  const cwd = await cachedWorkspace();
  cached(cwd);
  write(cwd, { "packages/leaf/src/index.ts": `${read(cwd, "packages/leaf/src/index.ts")}\n// edited` });
  expect(cached(cwd, "--filter", "!leaf")).toMatchObject({ status: 0, startsCompiler: false });
  expect(cached(cwd, "--filter", "leaf")).toMatchObject({ status: 0, startsCompiler: true });
  expect(cached(cwd)).toMatchObject({ status: 0, startsCompiler: false });
});

test.each([
  ["cut short", (text) => text.slice(0, text.length / 2)],
  ["edited", (text) => text.replace('"unchanged"', '"changed"')],
  ["of another version", (text) => text.replace(/^.*/, "other")],
  ["empty", () => ""],
])("a cache that is %s is a miss", async (_, damage) => {
  const cwd = await cachedWorkspace();
  const first = cached(cwd);
  expect(cached(write(cwd, { [FILE]: damage(read(cwd, FILE)) }))).toEqual(first);
});

test("a cache of another folder is a miss, and one that cannot be written is no error", async () => {
  const [cwd, other] = [await cachedWorkspace(), await cachedWorkspace()];
  cached(other);
  write(cwd, { [FILE]: read(other, FILE), "packages/shipped/dist/index.d.ts": "export {};" });
  expect(cached(cwd).status).toBe(1);
  write(other, { "node_modules/.cache": null });
  expect(cached(write(other, { "node_modules/.cache": "a file" })).status).toBe(0);
});

test("runs that overlap keep their inputs apart", async () => {
  const folders = [await cachedWorkspace(), await cachedWorkspace()];
  const checkAll = async () =>
    (await Promise.all([...folders, ...folders].map((cwd) => check({ cwd, cache: true, witnesses: false })))).map(
      ({ ok }) => ok,
    );
  expect(await checkAll()).toEqual([true, true, true, true]);
  write(folders[1], { "packages/core/src/value/index.ts": "export const value = 2;" });
  expect(await checkAll()).toEqual([true, false, true, false]);
});

test("a shared tsconfig counts for every member, whatever its extension", async () => {
  const cwd = await cachedWorkspace();
  const base = read(cwd, "tsconfig.base.json");
  write(cwd, { "tsconfig.base.json": { extends: "./base.js" }, "base.js": base });
  const members = ["core", "leaf"].map((name) => [`packages/${name}/tsconfig.json`, null]);
  write(cwd, {
    ...Object.fromEntries(members),
    "tsconfig.json": { extends: "./tsconfig.base.json", include: ["packages"] },
  });
  await update({ cwd });
  expect((await check({ cwd, cache: true })).ok).toBe(true);
  write(cwd, { "base.js": base.replace("true", "false") });
  const options = { cwd, filter: ["leaf"], witnesses: false };
  expect(await check({ ...options, cache: true })).toEqual({ ...(await check(options)), ok: false });
});

test.each([
  ["an edit", "p/a/src/id.ts", "export const id: number = 1;", 'export const id: string = "";'],
  ["a new file", "p/b/src/own.ts", "export const own: number = 1;", null],
])("%s that is undone during the run leaves no result behind", async (_, file, passing, failing) => {
  const member = (name, text, dependencies = {}) => ({
    [`p/${name}/package.json`]: { ...MANIFEST, name, dependencies },
    [`p/${name}/tsconfig.json`]: { compilerOptions: { module: "preserve", lib: ["es5"] }, files: ["src/index.ts"] },
    [`p/${name}/src/index.ts`]: text,
  });
  const cwd = folder({
    "package.json": { private: true, workspaces: ["p/*"] },
    ...member("a", 'export { id } from "./id";'),
    ...member("b", 'import { id } from "a"; export const user = { id }; export * from "./own";', { a: "*" }),
    ...member("c", "export const c = 1;"),
    "p/a/src/id.ts": "export const id: number = 1;",
    "p/b/src/own/index.ts": 'export const own: string = "";',
    [file]: passing,
  });
  await update({ cwd });
  write(cwd, { [file]: failing });
  const onProgress = (one) => void write(cwd, { [file]: one.package === "b" ? passing : failing });
  await check({ cwd, cache: true, witnesses: false, onProgress });
  expect((await check({ cwd, cache: true, witnesses: false, filter: ["b"] })).ok).toBe(false);
});
