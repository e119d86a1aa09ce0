import { ApiGuardError, type ErrorCode } from "../../errors.js";
import { isFile, readText } from "../../util/files.js";
import { isObject, type JsonObject } from "./json.js";

/** Empty for a file that is not there. The error quotes nothing, since such a file may hold a token. */
export async function readYamlSettings(file: string, code: ErrorCode = "config"): Promise<JsonObject> {
  if (!isFile(file)) return {};
  const { parse, YAMLError } = await import("yaml");
  const text = readText(file);
  let settings: unknown;
  try {
    settings = parse(text, { logLevel: "error" }) ?? {};
  } catch (error) {
    const known = error instanceof YAMLError ? error : undefined;
    const cause = known ? ` (${known.code.toLowerCase().replaceAll("_", " ")})` : "";
    throw new ApiGuardError(code, `This is not valid YAML${cause}. Fix the syntax.`, {
      file,
      line: known?.linePos?.[0].line,
    });
  }
  if (!isObject(settings))
    throw new ApiGuardError(code, "This is not a valid YAML mapping. Write each setting as key: value.", { file });
  return settings;
}
