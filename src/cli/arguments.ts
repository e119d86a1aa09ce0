/** The command line, as yargs reads it. */
import fs from "node:fs";
import yargs, { type Argv, type Options } from "yargs";
import { ApiGuardError } from "../errors.js";
import { suggest } from "../util/suggest.js";
import { COMMANDS, type CommandName, FLAGS, type Flags, type Format } from "./commands.js";

export interface Invocation {
  command: CommandName;
  operands: string[];
  flags: Flags;
}

function version(): string {
  const manifest = fs.readFileSync(new URL("../../package.json", import.meta.url), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

function usageError(message: string): ApiGuardError {
  return new ApiGuardError("usage", message);
}

function withCommand(parser: Argv, name: CommandName): Argv {
  const { operands, description, details, flags, formats, examples } = COMMANDS[name];
  return parser.command(name, description, (command) => {
    command.usage(`api-guard ${name} ${operands}\n\n${description}.${details ? `\n\n${details}` : ""}`);
    for (const flag of flags) command.option(flag, optionOf(FLAGS[flag]));
    command.option("format", optionOf({ description: "How to print the result", choices: formats }));
    for (const [line, meaning] of examples) command.example(`api-guard ${line}`, meaning);
  });
}

function optionOf({ description, choices, isList, isSwitch }: (typeof FLAGS)[keyof Flags]): Options {
  return {
    description,
    choices,
    type: isSwitch ? "boolean" : "string",
    requiresArg: !isSwitch,
    ...(isList && { array: true }),
  };
}

/** The format that was asked for, also on a line that cannot be parsed. */
export function formatIn(args: string[]): Format {
  const named = args.flatMap((arg, index) =>
    arg === "--format" ? (args[index + 1] ?? []) : (/^--format=(.*)/.exec(arg)?.[1] ?? []),
  );
  const { formats } = Object.hasOwn(COMMANDS, args[0] ?? "") ? COMMANDS[args[0] as CommandName] : COMMANDS.check;
  return formats.find((format) => format === named.at(-1)) ?? "text";
}

/** Gives the text to print when help or the version was asked for. */
export function parseArguments(args: string[]): Invocation | string {
  const names = Object.keys(COMMANDS) as CommandName[];
  let shown = "";
  const parser = names
    .reduce(withCommand, yargs())
    .scriptName("api-guard")
    .usage("api-guard <command>\n\nGuards a TypeScript package's public API.")
    .example(names.map((name) => [`api-guard ${COMMANDS[name].examples[0]![0]}`, COMMANDS[name].examples[0]![1]]))
    .epilogue("Exit codes: 0 passed, 1 the API differs or a gate tripped, 2 the job could not be done.")
    .parserConfiguration({
      "camel-case-expansion": false,
      "dot-notation": false,
      "greedy-arrays": false,
      "parse-positional-numbers": false,
    })
    .locale("en")
    .version(version())
    .alias("h", "help")
    .wrap(Math.min(process.stdout.columns || 100, 120))
    .fail((message) => {
      const [, flag, given, choices] = /Argument: (\S+), Given: "(.*?)", Choices: (.*)/.exec(message) ?? [];
      if (choices !== undefined) {
        const known = choices.split(", ").map((choice) => choice.slice(1, -1));
        throw usageError(`--${flag} cannot be "${given}". ${suggest(given!, known)}`);
      }
      throw usageError(`${message.replace(/\s*\n\s*/g, " ")}. See api-guard --help.`);
    });
  const {
    _: positionals,
    $0: _,
    ...parsed
  } = parser.parseSync(args, {}, (_error, _argv, output) => void (shown = output));
  if (shown !== "") return shown;

  const [name, ...operands] = positionals.map(String);
  if (name === undefined) throw usageError(`Name a command: ${names.join(", ")}. See api-guard --help.`);
  const command = names.find((known) => known === name);
  if (command === undefined) throw usageError(`"${name}" is not a command. ${suggest(name, names)}`);
  // yargs reads any value of a switch but "true" as false, which would turn a gate off in silence.
  const valued = args.find((arg) => FLAGS[/^--([\w-]+)=(?!true$|false$)/.exec(arg)?.[1] as keyof Flags]?.isSwitch);
  if (valued) throw usageError(`${valued.split("=")[0]} takes no value. Write it alone.`);
  const { flags, operandCount } = COMMANDS[command];
  const allowed = [...flags, "format"];
  for (const [flag, value] of Object.entries(parsed)) {
    if (!allowed.includes(flag))
      throw usageError(
        `--${flag} is not an option of ${command}. ${suggest(
          `--${flag}`,
          allowed.map((one) => `--${one}`),
        )}`,
      );
    if ([value].flat().includes(false) && !FLAGS[flag as keyof Flags].isSwitch)
      throw usageError(`--no-${flag} is not an option of ${command}. Leave it out.`);
    if (Array.isArray(value) && !FLAGS[flag as keyof Flags].isList) parsed[flag] = value.at(-1);
  }
  if (operands.length < operandCount[0] || operands.length > operandCount[1]) {
    throw usageError(
      `The usage is api-guard ${command} ${COMMANDS[command].operands}. See api-guard ${command} --help.`,
    );
  }
  return { command, operands, flags: parsed as Flags };
}
