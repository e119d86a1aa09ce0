/** Which ECMAScript lib declares a global, read from the lib files of the pinned compiler. */
import { BASE_YEAR, yearOf } from "../../model/requirements.js";
import { append, closure, memoize } from "../../util/collections.js";
import { namesIn, readText } from "../../util/files.js";

const DECLARATION = /^( {4})?(?:declare |export )?(?:interface|type|var|const|function|namespace|class) ([\w$]+)/;
const MEMBER = /^ {4}(?:readonly )?(\w+):/;

/** The interfaces whose members count as names, and what those start with. */
export const MEMBER_PREFIXES: ReadonlyMap<string, string> = new Map([
  ["SymbolConstructor", "Symbol"],
  ["WeakKeyTypes", "WeakKeyTypes"],
]);

/** The globals, and the members of `Symbol`, `WeakKeyTypes` and `Intl`. Lib files indent by four spaces. */
function namesDeclaredIn(text: string): string[] {
  const isModule = /^declare global/m.test(text);
  let block = "";
  return text.split("\n").flatMap((line) => {
    if (line.startsWith("declare global")) block = "global";
    const [, indent, name] = DECLARATION.exec(line) ?? [];
    if (name === undefined) {
      const member = MEMBER_PREFIXES.has(block) ? MEMBER.exec(line)?.[1] : undefined;
      return member ? `${MEMBER_PREFIXES.get(block)}.${member}` : [];
    }
    if (indent) return block === "global" ? name : block === "Intl" ? `Intl.${name}` : [];
    block = name;
    return isModule ? [] : name;
  });
}

export class Libs {
  private readonly references = new Map<string, string[]>();
  private readonly declaring = new Map<string, string[]>();

  constructor(dir: string) {
    const libs = namesIn(dir).flatMap((file) => /^lib\.((?:es|decorators).*)\.d\.ts$/.exec(file)?.[1] ?? []);
    // The year of an `esnext` lib is Infinity, so the difference of two is NaN.
    for (const lib of libs.sort((a, b) => yearOf(a) - yearOf(b) || 0)) {
      const text = readText(`${dir}/lib.${lib}.d.ts`);
      this.references.set(
        lib,
        Array.from(text.matchAll(/^\/\/\/ <reference lib="(.+?)"/gm), ([, name]) => name!),
      );
      for (const name of namesDeclaredIn(text)) append(this.declaring, name, lib);
    }
  }

  /** The first lib that declares the name. Returns undefined if that is taken for granted, or if there is none. */
  newerLibOf(name: string): string | undefined {
    const lib = this.declaring.get(name)?.[0];
    return lib !== undefined && yearOf(lib) > BASE_YEAR ? lib : undefined;
  }

  /** Whether `/// <reference lib>` with this lib brings the name in. */
  supplies(lib: string, name: string): boolean {
    return this.declaring.get(name)?.some((one) => this.loadedBy(lib).has(one)) ?? false;
  }

  /** A name such as `esnext.weakref` keeps working once its file has moved to a year. */
  private readonly loadedBy = memoize((lib: string): Set<string> => {
    const moved = [...this.references.keys()].filter((one) => one.replace(/^es20[2-9]\d\./, "esnext.") === lib);
    return closure([lib, ...moved], (one) => this.references.get(one) ?? []);
  });
}

export const libsIn = memoize((dir: string) => new Libs(dir));
