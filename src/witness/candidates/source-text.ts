/** The text of one consumer while it is written: its imports, declarations, statements and proving lines. */
import { getOrCreate } from "../../util/collections.js";
import { camelCase, isDeclarable, isIdentifierName } from "../../util/identifiers.js";
import { quote } from "../../util/text.js";

/** Marks the line on which an error proves the finding. The printer escapes this character in the API's own text. */
export const PROOF = "\0";

/** Stands before and after the type of a variable that the old version's checker is to write out. */
export const WRITE_OUT = "\u0001";

/** A consumer that shadowed one of these could not use it any more. */
const GLOBALS = ["Array", "Object", "Promise", "Omit", "Record", "Map", "Set", "Date", "require", "exports"];

function indented(text: string): string {
  return text.replace(/^/gm, "  ");
}

/** `items` between brackets, on one line or on one line each. */
export function listed(start: string, items: readonly string[], end: string, isBroken: boolean = false): string {
  if (items.length === 0) return start + end;
  if (isBroken) return `${start}\n${indented(items.join(",\n"))},\n${end}`;
  return start === "{" ? `{ ${items.join(", ")} }` : start + items.join(", ") + end;
}

interface Import {
  /** An export's name, or `*` for the module, or `=` for what `require` gives. */
  name: string;
  local: string;
  isValue: boolean;
}

function importLines(specifier: string, imports: Import[]): string[] {
  const from = quote(specifier);
  const named = imports.filter(({ name }) => !["*", "=", "default"].includes(name));
  const areTypes = named.every(({ isValue }) => !isValue);
  const items = named.map(({ name, local, isValue }) => {
    const renamed = name === local ? name : `${isIdentifierName(name) ? name : quote(name)} as ${local}`;
    return isValue || areTypes ? renamed : `type ${renamed}`;
  });
  const whole = imports
    .filter((one) => !named.includes(one))
    .map(({ name, local }) =>
      name === "="
        ? `import ${local} = require(${from});`
        : `import ${name === "*" ? "* as " : ""}${local} from ${from};`,
    );
  return items.length === 0
    ? whole
    : [...whole, `import ${areTypes ? "type " : ""}${listed("{", items, "}")} from ${from};`];
}

export class SourceText {
  private readonly imports = new Map<string, Import[]>();
  private readonly loaded = new Set<string>();
  private readonly declared = new Map<string, string>();
  private readonly types: string[] = [];
  private readonly taken = new Set(GLOBALS);
  private lines: string[] = [];
  /** What closes each open block, outermost first. */
  private ends: string[] = [];
  private functionDepth = 0;
  /** The import of this local name is what the finding breaks. */
  provingImport: string | undefined;

  get isTopLevel(): boolean {
    return this.functionDepth === 0 && this.ends.length === 0;
  }

  /** The type as the old version resolves it, without the names that the new version gives another meaning. */
  writtenOut(type: string): string {
    return WRITE_OUT + type + WRITE_OUT;
  }

  /** Keeps a global's name free. */
  reserve(name: string): void {
    this.taken.add(name);
  }

  /** An unused name for a variable, as close to `wanted` as possible. */
  variable(wanted: string): string {
    const words = camelCase(wanted).replace(/^[_$]+/, "");
    const lower = words.replace(/^[A-Z]+(?![a-z])|^[A-Z]+(?=[A-Z][a-z])|^[A-Z]/, (start) => start.toLowerCase());
    return this.fresh(isDeclarable(lower, false) ? lower : "value");
  }

  fresh(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.taken.has(name); count++) name = `${wanted}${count}`;
    this.taken.add(name);
    return name;
  }

  /** Returns the local name. */
  import(specifier: string, name: string, wanted: string, isValue: boolean): string {
    const imports = getOrCreate(this.imports, specifier, () => []);
    let known = imports.find((one) => one.name === name);
    if (!known) {
      const local = isDeclarable(wanted, !isValue) ? this.fresh(wanted) : this.variable(`${wanted} export`);
      imports.push((known = { name, local, isValue }));
    }
    known.isValue ||= isValue;
    return known.local;
  }

  /** Imports a module for what it declares outside its exports. */
  load(specifier: string): void {
    this.loaded.add(specifier);
  }

  declare(wanted: string, type: string): string {
    const name = this.variable(wanted);
    this.declared.set(name, `declare const ${name}: ${type};`);
    return name;
  }

  /** Declares a type at the top of the file. */
  addType(declaration: string): void {
    this.types.push(declaration);
  }

  add(statement: string): void {
    this.lines.push(this.ends.reduce(indented, statement));
  }

  prove(statement: string): void {
    this.add(PROOF + statement);
  }

  /** The statements that follow go into this block, up to the end of the function or file. */
  open(start: string, end: string = "}"): void {
    this.add(start);
    this.ends.push(end);
  }

  /** Closes the blocks that `write` opens. */
  scoped(write: () => void): void {
    const depth = this.ends.length;
    write();
    while (this.ends.length > depth) this.add(this.ends.pop()!);
  }

  /** A function's body, with the statements that `write` adds. */
  body(write: () => void): string {
    const { lines, ends } = this;
    [this.lines, this.ends] = [[], []];
    this.functionDepth++;
    this.scoped(write);
    this.functionDepth--;
    const text = `{\n${indented(this.lines.join("\n"))}\n}`;
    [this.lines, this.ends] = [lines, ends];
    return text;
  }

  /** All lines, with their marks. What was imported or declared for an option that was not taken is left out. */
  finish(writtenOut?: string): string[] {
    const filled = (line: string): string => {
      const [before, type, after] = line.split(WRITE_OUT);
      return type === undefined || writtenOut === undefined ? line : before + writtenOut + after;
    };
    const wordsOf = (lines: string[]): Set<string> => new Set(lines.join("\n").match(/[$\p{ID_Continue}]+/gu));
    const inStatements = wordsOf(this.lines);
    const code = [
      ...this.types,
      ...[...this.declared].flatMap(([name, line]) => (inStatements.has(name) ? line : [])),
      ...this.lines,
    ].map(filled);
    const used = wordsOf([...code, this.provingImport ?? ""]);
    const loaded = new Set(this.loaded);
    const imports = [...this.imports].flatMap(([specifier, all]) => {
      const lines = importLines(
        specifier,
        all.filter(({ local }) => used.has(local)),
      );
      if (lines.length > 0) loaded.delete(specifier);
      return all.some(({ local }) => local === this.provingImport) ? lines.map((line) => PROOF + line) : lines;
    });
    const loads = Array.from(loaded, (specifier) => `import ${quote(specifier)};`);
    return [...loads, ...imports, ...code].join("\n").split("\n");
  }
}
