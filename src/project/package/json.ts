/** Reads JSON files, and picks values of a known type out of them. */
import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { ApiGuardError, type ErrorCode } from "../../errors.js";
import { readText } from "../../util/files.js";
import { lineAt } from "../../util/text.js";

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Empty for anything but an array. */
export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** The strings among the items of an array. */
export function stringListOf(value: unknown): string[] {
  return listOf(value).filter((item) => typeof item === "string");
}

function parseLeniently(text: string, file: string, code: ErrorCode): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (first === undefined) return value;
  const cause = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new ApiGuardError(code, `This is not valid JSON (${cause}). Fix the syntax.`, {
    file,
    line: lineAt(text, first.offset),
  });
}

/** Comments and trailing commas are allowed. */
export function readJsonObject(file: string, code: ErrorCode): JsonObject {
  const text = readText(file);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    value = parseLeniently(text, file, code);
  }
  if (code === "config" && JSON.stringify(value).includes("\uFFFD")) {
    const line = lineAt(text, text.indexOf("\uFFFD"));
    throw new ApiGuardError(code, "A setting is not valid UTF-8, as in a legacy code page. Save it as UTF-8.", {
      file,
      line,
    });
  }
  if (isObject(value)) return value;
  throw new ApiGuardError(code, "The file must hold a JSON object. Wrap its content in { }.", { file, line: 1 });
}

/** The strings at any depth, such as the targets under all conditions of `exports`. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return Array.isArray(value) || isObject(value) ? Object.values(value).flatMap(stringsIn) : [];
}
