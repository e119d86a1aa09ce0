import { ApiGuardError, type ErrorCode } from "../errors.js";
import { isFile, readText } from "../util/files.js";
import { isObject, type JsonObject } from "./json.js";

/** Empty for a file that is not there. The error quotes nothing, since such a file may hold a token. */
export async function readYamlSettings(file: string, code: ErrorCode = "config"): Promise<JsonObject> {
  if (!isFile(file)) return {};
  const { parse, YAMLError } = await import("yaml");
  const text = readText(file);
  let line: number | undefined;
  try {
    const settings: unknown = parse(text, { logLevel: "error" }) ?? {};
    if (isObject(settings)) return settings;
  } catch (error) {
    if (error instanceof YAMLError) line = error.linePos?.[0].line;
  }
  throw new ApiGuardError(code, "This is not a valid YAML mapping. Fix the syntax.", { file, line });
}
