/** Starts the command from its bundle, with the bytecode that the build saved for it. */
import type { Script } from "node:vm";

// An `import` of a built-in module reads all its lazy properties, which loads a dozen more.
const fs = process.getBuiltinModule("node:fs");
const vm = process.getBuiltinModule("node:vm");
const { createRequire } = process.getBuiltinModule("node:module");

type Command = typeof import("./main.js");

const BUNDLE = new URL("../bundle/main.js", import.meta.url);
export const BYTECODE = new URL("../bundle/main.bytecode", import.meta.url);

/** Another version of Node turns the bytecode down, and compiles the text. */
export function loadBundle(): { script: Script; command: Command } {
  const script = new vm.Script(fs.readFileSync(BUNDLE, "utf8"), {
    filename: BUNDLE.href,
    cachedData: fs.existsSync(BYTECODE) ? fs.readFileSync(BYTECODE) : undefined,
  });
  const module = { exports: {} };
  script.runInThisContext()(module, createRequire(BUNDLE), BUNDLE.href);
  return { script, command: module.exports as Command };
}

export async function launch(args: string[]): Promise<void> {
  // The bundle holds the compiler's client, which these have no use for.
  const isInquiry = args.some((arg) => ["--help", "-h", "--version"].includes(arg));
  await (isInquiry ? await import("./main.js") : loadBundle().command).main(args);
}
