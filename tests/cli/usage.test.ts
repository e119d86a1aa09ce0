import { expect, test } from "@jest/globals";
import { parseArguments } from "../../src/cli/arguments.js";
import { COMMANDS } from "../../src/cli/commands.js";
import { help as helpOf } from "../../src/cli/help.js";
import { modulesLoadedBy } from "../support/loaded.js";
import { cli, folder, read, ROOT } from "../support/project.js";

test.each([
  ["", "Name a command"],
  ["chek", 'Did you mean "check"?'],
  ["check --stict", 'Did you mean "--strict"?'],
  ["update --fail-on major", "--fail-on is not an option of update"],
  ["check --format jsno", 'Did you mean "json"?'],
  ["check --golden-dir", "golden-dir"],
  ["check --no-config", "--no-config is not an option"],
  ["diff a --check-version=yes", "--check-version takes no value"],
  ["diff", "api-guard diff <old> [new]"],
  ["print --format github", 'Use one of "text", "json"'],
])("%j is bad usage", (line, message) => {
  expect(() => parseArguments(line.split(" ").filter(Boolean))).toThrow(message);
});

test("bad usage is exit 2 and one line, and is said in the format that was asked for", () => {
  const cwd = folder();
  expect(cli(cwd, ["check", "--stict"])).toEqual({
    status: 2,
    stdout: "",
    stderr: 'error: --stict is not an option of check. Did you mean "--strict"?\n',
  });
  const json = cli(cwd, ["check", "--stict", "--format=json"]);
  expect(JSON.parse(json.stdout)).toMatchObject({ ok: false, errors: [{ code: "usage" }] });
  expect(cli(cwd, ["check", "--format", "github"])).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/^::error/),
  });
});

test.each(Object.entries(COMMANDS))("the help and docs of %s are complete, and its examples parse", (name, command) => {
  expect(parseArguments([name, "--help"])).toEqual({ asksFor: "help", command: name });
  const help = helpOf(name);
  for (const flag of command.flags) {
    expect(help).toContain(`--${flag}`);
    expect(read(ROOT, "docs/reference/commands.md")).toContain(`\`--${flag}`);
  }
  for (const [line] of command.examples) {
    expect(help).toContain(`api-guard ${line}`);
    expect(parseArguments(line.split(" "))).toMatchObject({ command: name });
  }
});

test("--version and --help do not load the compiler", () => {
  const version = modulesLoadedBy(folder(), ["--version"]);
  expect(version).toMatchObject({ status: 0, stdout: `${JSON.parse(read(ROOT, "package.json")).version}\n` });
  const help = modulesLoadedBy(folder(), ["--help"]);
  expect(help).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
  for (const { modules } of [version, help]) {
    expect(modules).toContain("/build/cli/help.js");
    expect(modules).not.toMatch(/node_modules\/typescript\/|build\/compiler\//);
  }
});
