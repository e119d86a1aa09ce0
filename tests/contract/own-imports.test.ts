/** An import between the package's own files that consumers cannot resolve is a break. */
import { expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { folder, MANIFEST, read, write } from "../support/project.js";

const star = (specifier: string) => `export * from "${specifier}";`;
const NODE = "node16 from ESM, node16 from CommonJS";
const ALL = `bundler, ${NODE}`;

function shipped(manifest: object = {}, entry = "index.d.ts") {
  const client = "export declare const client: 1;";
  const files = { "package.json": { name: "pkg", type: "module", exports: `./${entry}`, ...manifest } };
  return { cwd: folder({ ...files, "client.d.ts": client, "parts/index.d.ts": client }), entry };
}

function source(scripts: object | undefined, manifest: object = {}, options: object = {}) {
  const paths = { "@/*": ["./src/*"], "#own/*": ["./src/*"] };
  const compilerOptions = {
    module: "preserve",
    lib: ["es5"],
    declaration: true,
    rootDir: "src",
    outDir: "dist",
    paths,
    ...options,
  };
  const cwd = folder({
    "package.json": { ...MANIFEST, scripts, ...manifest },
    "tsconfig.json": { compilerOptions, include: ["src"] },
    "src/client.ts": "export declare const client: 1;",
    "src/written.d.ts": "export declare const client: 1;",
    "generated/made.ts": "export declare const client: 1;",
  });
  return { cwd, entry: "src/index.ts" };
}

async function after({ cwd, entry }, text: string) {
  await update({ cwd: write(cwd, { [entry]: star("./client.js") }) });
  return check({ cwd: write(cwd, { [entry]: text }), witnesses: false });
}

const TSC = { build: "tsc" };
const imports = (target: string) => ({ imports: { "#own/*": target }, files: ["dist"] });

test.each([
  ["a dropped extension", () => shipped(), "./client", NODE],
  ["a folder", () => shipped(), "./parts", NODE],
  ["an .mts file of a CommonJS package", () => shipped({ type: "commonjs" }, "index.d.mts"), "./client", NODE],
  ["the own name without an extension", () => shipped({ exports: undefined, types: "index.d.ts" }), "pkg/client", NODE],
  ["imports under node10", () => shipped({ types: "index.d.ts", imports: { "#c": "./client.js" } }), "#c", "node10"],
  ["a dropped extension in source", () => source(TSC), "./client", NODE],
  ["an alias", () => source(TSC), "@/client.js", ALL],
  ["an alias beside esbuild", () => source({ build: "esbuild src/index.ts && tsc" }), "@/client.js", ALL],
  ["a # that only the tsconfig has", () => source(TSC), "#own/client.js", ALL],
  ["a # that leads to unpublished source", () => source(TSC, imports("./src/*")), "#own/client.js", ALL],
  ["a subpath that is not exported", () => source(TSC, {}, { paths: { "pkg/*": ["./src/*"] } }), "pkg/client.js", ALL],
  ["a declaration file that tsc does not copy", () => source(TSC), "./written.js", ALL],
  ["rootDirs", () => source(TSC, {}, { rootDirs: ["src", "generated"] }), "./made.js", ALL],
])("%s is a break", async (_, create, specifier, resolvers) => {
  const { ok, changes, warnings } = await after(create(), star(specifier));
  expect(ok).toBe(false);
  expect(changes).toMatchObject([{ rule: "resolution-lost", bump: "major" }]);
  expect(changes[0].message).toContain(`(its own imports for ${resolvers})`);
  expect(warnings).toMatchObject([{ message: expect.stringContaining(`resolve the import "${specifier}"`), line: 1 }]);
});

test.each([
  ["CommonJS without an extension", () => shipped({ type: "commonjs" }), "./client"],
  ["a .cts file without an extension", () => shipped({}, "index.d.cts"), "./client"],
  ["imports that package.json has", () => source(TSC, imports("./dist/*")), "#own/client.js"],
  ["a bundler", () => source({ build: "tsup" }), "@/client"],
  ["an alias rewriter", () => source({ build: "tsc && tsc-alias" }), "@/client"],
  ["a rewriter in another script", () => source({ build: "tsc && npm run fix", fix: "node fix.js" }), "@/client"],
  ["a build that copies declarations", () => source({ build: "tsc && cp src/*.d.ts dist" }), "./written.js"],
])("%s is none", async (_, create, specifier) => {
  expect(await after(create(), star(specifier))).toMatchObject({ ok: true, warnings: [] });
});

test("without a build script, it is a warning", async () => {
  const { ok, warnings } = await after(source(undefined), star("@/client.js"));
  expect(ok).toBe(true);
  expect(warnings).toMatchObject([{ message: expect.stringMatching(/^If tsc alone builds/), file: "src/index.ts" }]);
});

test("a wrapper that imports the build keeps its own spelling", async () => {
  const { cwd } = source(TSC, { exports: "./wrapper.d.mts" });
  await update({ cwd: write(cwd, { "wrapper.d.mts": star("./dist/client.js") }) });
  expect((await check({ cwd: write(cwd, { "wrapper.d.mts": star("./dist/client") }) })).ok).toBe(false);
});

test("the golden records it, and mending it is minor", async () => {
  const { cwd } = shipped();
  await update({ cwd: write(cwd, { "index.d.ts": star("./client") }) });
  expect(read(cwd, "golden/index.d.ts")).toContain(
    "(types only), node16 from ESM (ES module; types only; broken imports)",
  );
  expect((await check({ cwd })).ok).toBe(true);
  const { changes } = await check({ cwd: write(cwd, { "index.d.ts": star("./client.js") }) });
  expect(changes).toMatchObject([{ rule: "resolution-added", bump: "minor" }]);
});
