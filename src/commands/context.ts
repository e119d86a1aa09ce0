/** What every command does around its own work: options, the compiler, errors and paths. */
import { asCompilerError } from "../compiler/crashes.js";
import type { Compiler, CompilerUse, RunningCompiler } from "../compiler/session.js";
import { ApiGuardError, messageOf } from "../errors.js";
import type { ReadOptions, WorkspaceOptions } from "../options.js";
import { type Config, CONFIG_SCHEMA, type Schema } from "../package/schema.js";
import type { Selection } from "../package/select.js";
import { validate } from "../package/validate.js";
import type { AcceptanceUse } from "../policy/overrule.js";
import type { Failure, Notice } from "../results.js";
import { groupBy } from "../util/collections.js";
import { isFolder, realPath, relativePath, resolvePath } from "../util/files.js";

/** What a command has before the compiler is started. */
export interface BaseContext {
  cwd: string;
  selection: Selection;
  /** A path as results give it. */
  shown: (file: string) => string;
  /** Starts the compiler, unless it runs already. */
  startCompiler: (use?: CompilerUse) => Promise<Compiler>;
}

export interface CommandContext extends BaseContext {
  compiler: Compiler;
}

const TEXT: Schema = { type: "string" };
const TEXTS: Schema = { type: "array", items: TEXT };
const { from, tsconfig, goldenDir, entries, ignore, trim } = CONFIG_SCHEMA.properties as Record<keyof Config, Schema>;

export const READ_OPTIONS: Record<keyof ReadOptions, Schema> = {
  cwd: TEXT,
  config: TEXT,
  from,
  tsconfig,
  goldenDir,
  entries,
  ignore,
  trim,
};
export const WORKSPACE_OPTIONS: Record<keyof WorkspaceOptions, Schema> = {
  ...READ_OPTIONS,
  filter: TEXTS,
  strict: { type: "boolean" },
  witnesses: { type: "boolean" },
  onProgress: {},
};

export function asApiGuardError(thrown: unknown): ApiGuardError {
  const error = asCompilerError(thrown);
  if (error instanceof ApiGuardError) return error;
  // V8 gives a stack overflow no code of its own.
  if (messageOf(error).startsWith("Maximum call stack")) {
    return new ApiGuardError("limit", "The input is nested too deeply to be read. Name some of its inner types.", {
      cause: error,
    });
  }
  return new ApiGuardError(
    "internal",
    `api-guard failed unexpectedly (${messageOf(error)}). Please report this package.`,
    { cause: error },
  );
}

export function runCommand<T>(
  options: WorkspaceOptions,
  known: Record<string, Schema>,
  work: (command: CommandContext) => Promise<T>,
  use?: CompilerUse,
): Promise<T> {
  return runWithoutCompiler(options, known, async (command) =>
    work({ ...command, compiler: await command.startCompiler(use) }),
  );
}

/** The compiler's client is not even loaded until the command asks for it. */
export async function runWithoutCompiler<T>(
  options: WorkspaceOptions,
  known: Record<string, Schema>,
  work: (command: BaseContext) => Promise<T>,
): Promise<T> {
  if (typeof options !== "object" || options === null)
    throw new ApiGuardError("usage", "The options must be an object. Pass one.");
  if (options.onProgress !== undefined && typeof options.onProgress !== "function")
    throw new ApiGuardError("usage", '"onProgress" must be a function. Correct it.');
  const [invalid] = validate(options, { type: "object", properties: known, additionalProperties: false });
  if (invalid) throw new ApiGuardError("usage", invalid.message);
  let compiler: RunningCompiler | undefined;
  try {
    const cwd = realPath(options.cwd ?? ".");
    if (!isFolder(cwd))
      throw new ApiGuardError("usage", `The working folder ${cwd} does not exist. Correct the path.`, { file: cwd });
    const absolute = (file: string | undefined): string | undefined => file && resolvePath(cwd, file);
    const overrides = {
      from: options.from,
      goldenDir: options.goldenDir,
      entries: options.entries,
      ignore: options.ignore,
      trim: options.trim,
      strict: options.strict,
      tsconfig: absolute(options.tsconfig),
    };
    const selection = { dirs: [cwd], filter: options.filter ?? [], configFile: absolute(options.config), overrides };
    const startCompiler = async (use?: CompilerUse): Promise<Compiler> =>
      (compiler ??= (await import("../compiler/session.js")).openCompiler(cwd, use));
    return await work({ cwd, selection, startCompiler, shown: (file) => relativePath(cwd, file) || "." });
  } catch (error) {
    throw asApiGuardError(error);
  } finally {
    compiler?.stop();
  }
}

export function shownNotice<T extends Notice>(command: BaseContext, notice: T): T {
  return notice.file === undefined ? notice : { ...notice, file: command.shown(notice.file) };
}

export function noticeOf(command: BaseContext, name: string, { message, file, line }: ApiGuardError): Notice {
  return shownNotice(command, {
    package: name,
    message,
    ...(file !== undefined && { file }),
    ...(line !== undefined && { line }),
  });
}

/** With several packages, one that fails is recorded and the others go on. */
export async function forEachPackage<P extends { name: string }, R>(
  command: BaseContext,
  packages: P[],
  onProgress: WorkspaceOptions["onProgress"],
  work: (item: P) => R | Promise<R>,
): Promise<{ results: R[]; errors: Failure[] }> {
  const results: R[] = [];
  const errors: Failure[] = [];
  for (const [done, item] of packages.entries()) {
    onProgress?.({ package: item.name, done, total: packages.length });
    try {
      results.push(await work(item));
    } catch (thrown) {
      const error = asApiGuardError(thrown);
      if (packages.length === 1) throw error;
      errors.push({ ...noticeOf(command, item.name, error), code: error.code });
      if (error.code === "compiler") (await command.startCompiler()).restart();
    }
  }
  return { results, errors };
}

/** The packages of a workspace share the root's acceptances, and a match in one of them is enough. */
export function unusedAcceptances(results: { acceptances?: AcceptanceUse[] }[]): Notice[] {
  const uses = groupBy(
    results.flatMap(({ acceptances = [] }) => acceptances),
    ({ id }) => id,
  );
  return [...uses.values()].flatMap((group) =>
    group.some(({ isUsed }) => isUsed) ? [] : { ...group[0]!.warning, ...(group.length > 1 && { package: "" }) },
  );
}
