/** The commands and their flags, as data. */

export type Format = "text" | "json";
export type CommandName = "update" | "check" | "print";

export interface Flags {
  config?: string;
  entry?: string[];
  filter?: string[];
  format?: Format;
  from?: "auto" | "source" | "types";
  "golden-dir"?: string;
  tsconfig?: string;
}

interface Flag {
  description: string;
  choices?: readonly string[];
  isList?: boolean;
  isSwitch?: boolean;
}

interface Command {
  description: string;
  operands: string;
  operandCount: [least: number, most: number];
  flags: (keyof Flags)[];
  formats: Format[];
  examples: [line: string, meaning: string][];
}

export const FLAGS: Record<keyof Flags, Flag> = {
  config: { description: "A config file to use in place of api-guard.json" },
  entry: { description: "Add or remap an entry as <subpath>=<file>; a file alone is the main entry", isList: true },
  filter: { description: "Pick workspace packages by name or folder; * is a wildcard and ! excludes", isList: true },
  format: { description: "How to print the result" },
  from: { description: "Read the source or the shipped declarations", choices: ["auto", "source", "types"] },
  "golden-dir": { description: "The folder of the goldens in each package (default: golden)" },
  tsconfig: { description: "The tsconfig that builds the package" },
};

const READING: (keyof Flags)[] = ["from", "entry", "tsconfig", "config", "golden-dir"];
const REPORTS: Format[] = ["text", "json"];

export const COMMANDS: Record<CommandName, Command> = {
  update: {
    description: "Write the goldens, and say what changed",
    operands: "[dir...]",
    operandCount: [0, Infinity],
    flags: [...READING, "filter"],
    formats: REPORTS,
    examples: [
      ["update", "Accept the current API"],
      ["update --filter '@acme/*'", "Only some packages of a workspace"],
    ],
  },
  check: {
    description: "Fail if the API differs from the goldens",
    operands: "[dir...]",
    operandCount: [0, Infinity],
    flags: [...READING, "filter"],
    formats: REPORTS,
    examples: [
      ["check", "Guard the API in CI"],
      ["check --from types", "Read the built declarations"],
    ],
  },
  print: {
    description: "Print one entry point as one declaration file",
    operands: "[subpath or file]",
    operandCount: [0, 1],
    flags: READING,
    formats: ["text", "json"],
    examples: [
      ["print ./utils", "Flatten one subpath"],
      ["print src/parser.ts", "Flatten any file"],
    ],
  },
};
