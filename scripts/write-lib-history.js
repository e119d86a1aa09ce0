// Writes src/read/requirements/lib-names.ts. It takes every name from the lib files of the pinned compiler, and has each
// older release compile a use of it. Run `npm run lib-history`, or pass a folder to keep those releases in.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { versionMajorMinor as PINNED } from "typescript";
import { COMPILERS } from "../build/model/requirements.js";

const LIBS = `node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib`;
const dir = path.resolve(process.argv[2] ?? fs.mkdtempSync(path.join(os.tmpdir(), "compilers-")));
const folderOf = (version) => (version === PINNED ? "node_modules/typescript" : `${dir}/node_modules/ts${version}`);

const missing = COMPILERS.filter((version) => !fs.existsSync(folderOf(version)));
const aliases = missing.map((version) => `ts${version}@npm:typescript@~${version}.0`);
if (missing.length > 0) execFileSync("npm", ["install", "--prefix", dir, "--no-bin-links", ...aliases]);

// The last release whose parser is JavaScript.
const ts = createRequire(import.meta.url)(folderOf("6.0"));

function tsc(version, ...args) {
  const program = path.resolve(folderOf(version), "bin/tsc");
  return spawnSync(process.execPath, [program, ...args], { cwd: dir, encoding: "utf8", maxBuffer: Infinity }).stdout;
}

/** A compiler lists the libs that it knows when it is given another. */
function libsOf(version) {
  const listed = /must be: (.*)/.exec(tsc(version, "--lib", "none", "none.ts"))[1];
  return Array.from(listed.matchAll(/'(.+?)'/g), ([, name]) => name);
}

/** Each way to use what a statement declares: `Name<2>` with that many type arguments, or `typeof Name`. */
function usesOf(node, prefix = "") {
  const name = prefix + node.name?.text;
  if (ts.isModuleDeclaration(node))
    return node.body.statements.flatMap((inner) => usesOf(inner, name === "global" ? "" : `${name}.`));
  if (ts.isVariableStatement(node))
    return node.declarationList.declarations.map((one) => `typeof ${prefix}${one.name.text}`);
  if (ts.isFunctionDeclaration(node)) return [`typeof ${name}`];
  if (name === "SymbolConstructor")
    return node.members.flatMap((one) => (one.name ? `typeof Symbol.${one.name.text}` : []));
  if (!node.name) return [];
  return Array.from({ length: (node.typeParameters?.length ?? 0) + 1 }, (_, count) => `${name}<${count}>`);
}

function usesIn(pattern) {
  const files = fs.readdirSync(LIBS).filter((file) => pattern.test(file));
  const parse = (file) => ts.createSourceFile(file, fs.readFileSync(`${LIBS}/${file}`, "utf8"), ts.ScriptTarget.Latest);
  return [...new Set(files.flatMap((file) => parse(file).statements.flatMap((node) => usesOf(node))))];
}

function failing(version, uses, libs) {
  const typeOf = (use) => use.replace(/<(\d+)>/, (_, count) => (+count ? `<${Array(+count).fill("any").join()}>` : ""));
  fs.writeFileSync(`${dir}/uses.ts`, uses.map((use, index) => `type T${index} = ${typeOf(use)};\n`).join(""));
  const options = { lib: libs, types: [], noEmit: true, skipLibCheck: true };
  fs.writeFileSync(`${dir}/tsconfig.json`, JSON.stringify({ compilerOptions: options, files: ["uses.ts"] }));
  const output = tsc(version, "--pretty", "false");
  fs.rmSync(`${dir}/tsconfig.json`);
  // An error in the options, or in the syntax, would end the run before any name is looked up.
  if (/^error|^tsconfig|error TS1\d{3}:/m.test(output)) throw new Error(`TypeScript ${version}: ${output}`);
  return new Set(Array.from(output.matchAll(/^uses\.ts\((\d+),/gm), ([, line]) => uses[line - 1]));
}

const RELEASES = [...COMPILERS, PINNED];
const libs = new Map(RELEASES.map((version) => [version, libsOf(version)]));

/** For each use that the pinned compiler takes, the position of the release after the last one that does not. */
function firstReleases(host, uses) {
  const isWanted = (lib) => lib === "esnext" || lib.split(".")[0] === host;
  const failures = RELEASES.map((version) => failing(version, uses, libs.get(version).filter(isWanted)));
  const positions = uses.map((use) => [use, failures.findLastIndex((failed) => failed.has(use)) + 1]);
  return positions.filter(([, position]) => position < RELEASES.length);
}

const common = usesIn(/^lib\.(?:es|decorators|dom)/);
const ofWorkers = usesIn(/^lib\.webworker/).filter((use) => !common.includes(use));
const uses = [...firstReleases("dom", common), ...firstReleases("webworker", ofWorkers)];

// A name stands for its oldest use, and a namespace for its oldest member. Only what came later is listed beside it.
const nameOf = (use) => use.replace(/^typeof |<.*/g, "");
const headOf = (name) => name.split(".")[0];
const oldest = new Map();
for (const [use, position] of uses)
  for (const name of [nameOf(use), headOf(nameOf(use))])
    oldest.set(name, Math.min(position, oldest.get(name) ?? Infinity));
const names = [...oldest].filter(([name, position]) => name === headOf(name) || position > oldest.get(headOf(name)));
const later = uses.filter(([use, position]) => position > oldest.get(nameOf(use)));

const references = [...new Set([...libs.values()].flat())].map((lib) => [
  lib,
  RELEASES.findIndex((version) => libs.get(version).includes(lib)),
]);

function table(name, comment, rows) {
  const lines = RELEASES.flatMap((version, position) => {
    const words = rows.flatMap(([word, at]) => (at === position ? word.replace(" ", ":") : [])).sort();
    if (position === 0 || words.length === 0) return [];
    return `  "${version}": \`${`${words.join(" ")} `.match(/\S.{0,106}(?= )/g).join("\n    ")}\`,`;
  });
  return `/** ${comment} */\nexport const ${name}: Record<string, string> = {\n${lines.join("\n")}\n};\n`;
}

const text = [
  "// Written by scripts/write-lib-history.js. Each list holds what that release takes, and the one before it does not.\n",
  table("NEW_LIBS", "Names for `/// <reference lib>`.", references),
  table("NEW_GLOBALS", "Names in the libs of ECMAScript, the DOM and workers.", names),
  table("NEW_USES", "Older names with this many type arguments, or as a value.", later),
];
fs.writeFileSync("src/read/requirements/lib-names.ts", text.join("\n"));
if (!process.argv[2]) fs.rmSync(dir, { recursive: true });
