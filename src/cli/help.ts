/** The text of `--help` and `--version`. */
import yargs, { type Argv, type Options } from "yargs";
import { readOwnFile } from "../util/own-files.js";
import { COMMAND_NAMES, COMMANDS, type CommandName, type Flag, FLAGS } from "./commands.js";

export function version(): string {
  return (JSON.parse(readOwnFile("package.json")) as { version: string }).version;
}

function optionOf({ description, choices, isList, isSwitch }: Flag): Options {
  return { description, choices, type: isSwitch ? "boolean" : "string", ...(isList && { array: true }) };
}

function withCommand(parser: Argv, name: CommandName): Argv {
  const { operands, description, details, flags, formats, examples } = COMMANDS[name];
  return parser.command(name, description, (command) => {
    command.usage(`api-guard ${name} ${operands}\n\n${description}.${details ? `\n\n${details}` : ""}`);
    for (const flag of flags) command.option(flag, optionOf(FLAGS[flag]));
    command.option("format", optionOf({ ...FLAGS.format, choices: formats }));
    for (const [line, meaning] of examples) command.example(`api-guard ${line}`, meaning);
  });
}

/** yargs leaves no space before an option's type when the two just fill the line. The type then gets its own line. */
function withTypesApart(text: string): string {
  return text.replace(
    /^(.*\S)(\[(?:array|boolean|string)\].*)$/gm,
    (_line, before: string, type: string) => `${before}\n${" ".repeat(before.length)}${type}`,
  );
}

export function help(command: CommandName | undefined): string {
  let shown = "";
  const firstExamples = COMMAND_NAMES.map((name) => COMMANDS[name].examples[0]!);
  COMMAND_NAMES.reduce(withCommand, yargs())
    .scriptName("api-guard")
    .usage("api-guard <command>\n\nGuards a TypeScript package's public API.")
    .example(firstExamples.map(([line, meaning]) => [`api-guard ${line}`, meaning]))
    .epilogue("Exit codes: 0 passed, 1 the API differs or a gate tripped, 2 the job could not be done.")
    .locale("en")
    .version(version())
    .alias("h", "help")
    .wrap(Math.min(process.stdout.columns || 100, 120))
    .parseSync(command ? [command, "--help"] : ["--help"], {}, (_error, _argv, output) => void (shown = output));
  return withTypesApart(shown);
}
