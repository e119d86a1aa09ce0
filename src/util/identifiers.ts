const IDENTIFIER = /^[$_\p{ID_Start}][$\p{ID_Continue}]*$/u;

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function globalThis if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

const RESERVED_FOR_TYPES = new Set(
  `abstract any as asserts bigint boolean infer intrinsic keyof never number object readonly string symbol unique
  unknown`.split(/\s+/),
);

export function isIdentifierName(name: string): boolean {
  return IDENTIFIER.test(name);
}

/** Whether a declaration can carry the name. A function may be called `string`; a type may not. */
export function isDeclarable(name: string, isType: boolean): boolean {
  return isIdentifierName(name) && !RESERVED.has(name) && !(isType && RESERVED_FOR_TYPES.has(name));
}

/** `@scope/my-lib` gives `scopeMyLib`. */
export function camelCase(text: string): string {
  const words = text.split(/[^$\p{ID_Continue}]+/u).filter((word) => word !== "");
  return words.map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1))).join("");
}

/** The name without the number that a bundler gives to one of several namesakes, as in `Options$1` and `Options_2`. */
export function withoutBundlerSuffix(name: string): string {
  return name.replace(/(?<=.)(?:\$\d+|_[1-9])+$/, "");
}

export function toDeclarable(name: string, isType: boolean): string {
  if (isDeclarable(name, isType)) return name;
  const cleaned = camelCase(name);
  return isDeclarable(cleaned, isType) ? cleaned : `_${cleaned}`;
}
