/** What a JavaScript file imports and exports, found without running it. */
import * as commonJs from "cjs-module-lexer";
import * as esModule from "es-module-lexer";

export async function startLexers(): Promise<void> {
  await Promise.all([commonJs.init(), esModule.init()]);
}

export interface Import {
  specifier: string;
  /** Only a statement is sure to run. */
  kind: "statement" | "import()" | "require";
  position: number;
}

export interface Exports {
  names: string[];
  /** The specifiers of the modules whose exports it takes over. */
  stars: string[];
}

export interface LexedFile {
  hasModuleSyntax: boolean;
  imports: Import[];
  /** As CommonJS, unless `isModule`. Returns undefined if the lexer fails. */
  exports(isModule: boolean): Exports | undefined;
}

/** Returns undefined for syntax that the lexer does not know, such as JSX. */
export function lex(text: string): LexedFile | undefined {
  // The lexer knows comments and strings, but not `require`. So that is spelled as an `import` of the same length.
  const parsed = unlessInvalid(() => esModule.parse(text.replace(/(?<![\w$.#])require\((?=\s*["'])/g, "import (")));
  if (!parsed) return undefined;
  const [found, exports, , hasModuleSyntax] = parsed;
  const imports = found.flatMap((one): Import[] => {
    const { specifier, importStart: position } = one;
    if (typeof specifier !== "string" || (one.type === "dynamic" && one.glob)) return [];
    const kind = one.type !== "dynamic" ? "statement" : text.startsWith("require", position) ? "require" : "import()";
    return [{ specifier, kind, position }];
  });
  const ofModule = (): Exports => ({
    names: exports.flatMap((one) => (one.type === "reexport-all" ? [] : one.name)),
    stars: exports.flatMap((one) => (one.type === "reexport-all" ? one.from : [])),
  });
  return { hasModuleSyntax, imports, exports: (isModule) => (isModule ? ofModule() : exportsOfCommonJs(text)) };
}

const REPLACES_EXPORTS = /^[;(]*(?:exports\s*=\s*)?module\.exports\s*=(?!=)/gm;
const USES_WHOLE_EXPORTS = /(?<![\w$.])exports\b(?!\s*(?:[.[]|=(?!=)))/;

/** The lexer keeps the names that were set before `module.exports` is replaced, and those are lost unless they are copied. */
function exportsOfCommonJs(text: string): Exports | undefined {
  const read = (part: string): Exports | undefined =>
    unlessInvalid(() => {
      const { exports, reexports } = commonJs.parse(part);
      return { names: exports, stars: reexports };
    });
  const start = [...text.matchAll(REPLACES_EXPORTS)].at(-1)?.index;
  // If the statement is not at the top level, the halves have unbalanced brackets and cannot be lexed.
  const [before, after] = start === undefined ? [] : [read(text.slice(0, start)), read(text.slice(start))];
  if (!before || !after) return read(text);
  if (!USES_WHOLE_EXPORTS.test(text.slice(start))) return after;
  return { names: [...before.names, ...after.names], stars: [...before.stars, ...after.stars] };
}

function unlessInvalid<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch {
    return undefined;
  }
}
