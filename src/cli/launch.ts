/** Starts the command from its bundle. The bundle is plain text: bytecode from another machine can crash Node. */
type Command = typeof import("./main.js");

// An `import` of a built-in module reads all its lazy properties, which loads a dozen more.
const { createRequire } = process.getBuiltinModule("node:module");

export async function launch(args: string[]): Promise<void> {
  // Help and the version do not need the compiler's client, which is most of the bundle.
  const needsCompiler = !args.some((arg) => ["--help", "-h", "--version"].includes(arg));
  const command = needsCompiler
    ? (createRequire(import.meta.url)("../command/main.cjs") as Command)
    : await import("./main.js");
  await command.main(args);
}
