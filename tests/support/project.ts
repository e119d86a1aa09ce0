import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "@jest/globals";

/** File contents by relative path. An object is written as JSON, and `null` deletes the file. */
export type Files = Record<string, string | Buffer | object | null>;

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = path.join(ROOT, "bin/api-guard.js");

export const MANIFEST = {
  name: "pkg",
  version: "1.0.0",
  type: "module",
  exports: { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" } },
};

export const TSCONFIG = {
  compilerOptions: { strict: true, module: "nodenext", target: "es2022", rootDir: "src", outDir: "dist" },
  include: ["src"],
};

const created: string[] = [];
afterAll(() => created.forEach((dir) => fs.rmSync(dir, { recursive: true, force: true })));

export function write(dir: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(dir, name);
    if (content === null) fs.rmSync(file, { recursive: true, force: true });
    else {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      const isText = typeof content === "string" || Buffer.isBuffer(content);
      fs.writeFileSync(file, isText ? content : JSON.stringify(content, undefined, 2));
    }
  }
  return dir;
}

/** A temporary folder with exactly these files. */
export function folder(files: Files = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "api-guard-test-")));
  created.push(dir);
  return write(dir, files);
}

/** An unbuilt package whose main entry is `src/index.ts`. */
export function sourcePackage(files: Files) {
  return folder({ "package.json": MANIFEST, "tsconfig.json": TSCONFIG, ...files });
}

/** A package that ships `index.d.ts`. */
export function typesPackage(files: Files) {
  return folder({ "package.json": { name: "pkg", version: "1.0.0", type: "module", types: "index.d.ts" }, ...files });
}

export function read(dir: string, name: string) {
  return fs.readFileSync(path.join(dir, name), "utf8");
}

/** Every file below a folder, by its relative path. */
export function readTree(dir: string): Record<string, string> {
  if (!fs.existsSync(dir)) return {};
  const names = fs.readdirSync(dir, { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter((name) => fs.lstatSync(path.join(dir, name)).isFile());
  return Object.fromEntries(files.map((name) => [name.replaceAll(path.sep, "/"), read(dir, name)]));
}

/** The environment of a user's plain shell: no package manager, no CI and no colour settings. */
export function plainEnv(more: Record<string, string> = {}) {
  const inherited = Object.entries(process.env).filter(
    ([key]) => !/^(npm_|CI$|GITHUB_|NO_COLOR|FORCE_COLOR)/.test(key),
  );
  return { ...Object.fromEntries(inherited), ...more };
}

/** The variables that move a child process's temporary folder. Windows reads `TEMP`, and the others `TMPDIR`. */
export function tmpEnv(dir: string) {
  return { TMPDIR: dir, TEMP: dir };
}

/** Runs the built command. */
export function cli(cwd: string, args: string[], env: Record<string, string> = {}) {
  const options = { cwd, env: plainEnv(env), encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], options);
  return { status, stdout, stderr };
}
