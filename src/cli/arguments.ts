/** The command line. yargs lays its help out on every parse, so only its parser runs here. */
import parse from "yargs-parser";
import { ApiGuardError } from "../errors.js";
import { suggest } from "../util/suggest.js";
import { COMMAND_NAMES, COMMANDS, type CommandName, type Flag, FLAGS, type Flags, type Format } from "./commands.js";

export interface Invocation {
  command: CommandName;
  operands: string[];
  flags: Flags;
}

export interface Inquiry {
  asksFor: "help" | "version";
  command: CommandName | undefined;
}

function usageError(message: string): ApiGuardError {
  return new ApiGuardError("usage", message);
}

/** The format that was asked for, also on a line that cannot be parsed. */
export function formatIn(args: string[]): Format {
  const named = args.flatMap((arg, index) =>
    arg === "--format" ? (args[index + 1] ?? []) : (/^--format=(.*)/.exec(arg)?.[1] ?? []),
  );
  const { formats } = Object.hasOwn(COMMANDS, args[0] ?? "") ? COMMANDS[args[0] as CommandName] : COMMANDS.check;
  return formats.find((format) => format === named.at(-1)) ?? "text";
}

function flagsWhere(test: (flag: Flag) => unknown): string[] {
  return Object.entries(FLAGS).flatMap(([name, flag]) => (test(flag) ? name : []));
}

/** A list keeps every value, and any other flag its last. */
function valueOf(name: string, given: unknown, command: CommandName): unknown {
  const { flags, formats } = COMMANDS[command];
  const allowed = [...flags, "format"].map((flag) => `--${flag}`);
  if (!allowed.includes(`--${name}`))
    throw usageError(`--${name} is not an option of ${command}. ${suggest(`--${name}`, allowed)}`);
  const { isSwitch, isList, choices = name === "format" ? formats : undefined } = FLAGS[name as keyof Flags];
  const values = [given].flat();
  if (isSwitch) return values.at(-1);
  if (values.includes(false)) throw usageError(`--no-${name} is not an option of ${command}. Leave it out.`);
  if (values.includes("")) throw usageError(`--${name} needs a value. See api-guard ${command} --help.`);
  const wrong = choices && (values as string[]).find((value) => !choices.includes(value));
  if (choices && wrong !== undefined)
    throw usageError(`--${name} cannot be "${wrong}". ${suggest(wrong, [...choices])}`);
  return isList ? values : values.at(-1);
}

export function parseArguments(args: string[]): Invocation | Inquiry {
  const {
    _: positionals,
    help,
    h,
    version,
    ...given
  } = parse(args, {
    boolean: ["help", "h", "version", ...flagsWhere(({ isSwitch }) => isSwitch)],
    string: flagsWhere(({ isSwitch }) => !isSwitch),
    configuration: { "camel-case-expansion": false, "dot-notation": false, "parse-positional-numbers": false },
  });
  const [name, ...operands] = positionals.map(String);
  const commandNamed = (word: string | undefined): CommandName | undefined =>
    COMMAND_NAMES.find((known) => known === word);
  const command = commandNamed(name);
  if (help || h || name === "help") return { asksFor: "help", command: command ?? commandNamed(operands[0]) };
  if (version) return { asksFor: "version", command };
  if (name === undefined) throw usageError(`Name a command: ${COMMAND_NAMES.join(", ")}. See api-guard --help.`);
  if (command === undefined) throw usageError(`"${name}" is not a command. ${suggest(name, COMMAND_NAMES)}`);

  // The parser reads any value of a switch but "true" as false, which would turn a gate off in silence.
  const valued = args.find((arg) => FLAGS[/^--([\w-]+)=(?!true$|false$)/.exec(arg)?.[1] as keyof Flags]?.isSwitch);
  if (valued) throw usageError(`${valued.split("=")[0]} takes no value. Write it alone.`);
  const flags = Object.fromEntries(Object.entries(given).map(([flag, value]) => [flag, valueOf(flag, value, command)]));
  const [least, most] = COMMANDS[command].operandCount;
  if (operands.length < least || operands.length > most) {
    throw usageError(
      `The usage is api-guard ${command} ${COMMANDS[command].operands}. See api-guard ${command} --help.`,
    );
  }
  return { command, operands, flags };
}
