/**
 * Writes the ordinary code of docs/explanation/semver.md for a generated API. It shares nothing with the product's witnesses.
 *
 * `values` lists expressions that supply a type, and `uses` lists statements that use a value which is handed out.
 * Each calls the other at a parameter. One statement follows one way through the API, so the lists stay short.
 */
import { printApi, printType } from "./api-text.js";
import { type Api, type Declaration, type Member, plain, type Signature, type Type } from "./apis.js";

/** Stands for what consumers have from elsewhere. */
export const PRELUDE = [
  "declare const text: string, count: number, flag: boolean, anything: unknown;",
  "declare function obtain<T>(): T;",
  "declare function frozen<T>(item: T): readonly T[];",
  "declare function promiseOf<T>(item: T): Promise<T>;",
  "declare function setOf<T>(item: T): Set<T>;",
  "declare function mapOf<K, V>(key: K, item: V): Map<K, V>;",
].join(" ");

const VALUES: Record<string, string> = {
  string: "text",
  number: "count",
  boolean: "flag",
  unknown: "anything",
  void: "undefined",
};
const STRING = plain("string");

function instantiate<T>(node: T, argument: Type | undefined): T {
  if (!argument) return node;
  return JSON.parse(JSON.stringify(node), (_, value) => (value?.kind === "variable" ? argument : value));
}

const orUndefined = (type: Type, isOptional: boolean): Type =>
  isOptional ? { kind: "union", types: [type, plain("undefined")] } : type;

const tagOf = (type: Type) => (type.kind === "object" && type.members[0].name === "tag" ? type.members[0] : undefined);

/** The list with the first choice at each place, and one list for each other choice. */
function variations(choices: string[][]): string[][] {
  const first = choices.map(([one]) => one);
  return [first, ...choices.flatMap((all, at) => all.slice(1).map((one) => first.with(at, one)))];
}

export class Consumers {
  private names = 0;

  constructor(private readonly api: Api) {}

  private fresh = () => `v${this.names++}`;
  private find = (name: string) => this.api.find((one) => one.name === name)!;

  private membersOf(one: Declaration): Member[] {
    return one.kind === "interface" ? [...one.members, ...(one.base ? this.membersOf(this.find(one.base)) : [])] : [];
  }

  /** The arms of a type, in which only classes and enums are still references. */
  private armsOf(type: Type): Type[] {
    if (type.kind === "union") return type.types.flatMap((one) => this.armsOf(one));
    if (type.kind !== "reference") return [type];
    const { name, argument, wrapper, key } = type;
    const target = this.find(name);
    if (target.kind === "alias") return this.armsOf(instantiate(target.type, argument));
    if (target.kind !== "interface") return [type];
    const members = instantiate(this.membersOf(target), argument)
      .filter((one) => (wrapper === "Pick" ? one.name === key : wrapper !== "Omit" || one.name !== key))
      .map((one) => ({
        ...one,
        type: wrapper === "Required" && one.isOptional ? this.withoutUndefined(one.type) : one.type,
        isOptional: wrapper === "Partial" || (one.isOptional && wrapper !== "Required"),
        isReadonly: wrapper === "Readonly" || one.isReadonly,
      }));
    return [{ kind: "object", members }];
  }

  private withoutUndefined(type: Type): Type {
    return { kind: "union", types: this.armsOf(type).filter((one) => printType(one) !== "undefined") };
  }

  private argumentLists({ parameters, required, hasRest }: Signature): string[] {
    const lists = variations(parameters.map((type) => this.values(type)));
    const longer = hasRest ? [[...lists[0], lists[0].at(-1)]] : [];
    return [...lists, lists[0].slice(0, required), ...longer].map((list) => list.join(", "));
  }

  private callbacks({ parameters, required, hasRest, returns }: Signature): string[] {
    const names = parameters.map(this.fresh);
    const results = printType(returns) === "void" ? [""] : this.values(returns).map((one) => `return ${one};`);
    const bodies = parameters.flatMap((type, at) =>
      this.uses(names[at], orUndefined(type, at >= required && !hasRest)),
    );
    return [
      ...results.map((result) => `() => { ${result} }`),
      ...["", ...bodies].map((body) => `(${names.join(", ")}) => { ${body} ${results[0]} }`),
    ];
  }

  private values(type: Type): string[] {
    const arms = this.armsOf(type);
    if (arms.some((arm) => printType(arm) === "unknown")) return ["anything"];
    const others = arms.filter((arm) => arm.kind !== "plain");
    // Among several object types, the compiler may not know which one gives a callback its parameter types.
    const isAmbiguous = others.length > 1 && !others.every(tagOf);
    const values = arms.flatMap((arm) => this.valuesOfArm(arm)).filter((one) => !isAmbiguous || !one.includes("("));
    return values.length > 0 ? values : ["obtain<never>()"];
  }

  private valuesOfArm(type: Type): string[] {
    switch (type.kind) {
      case "plain":
        return [VALUES[type.text] ?? type.text];
      case "array":
        return this.values(type.item).map((one, at) =>
          type.isReadonly && at % 2 === 0 ? `frozen<${printType(type.item)}>(${one})` : `[${one}]`,
        );
      case "tuple": {
        const lists = variations(type.items.map((item) => this.values(item)));
        return [...lists, ...(type.isLastOptional ? [lists[0].slice(0, -1)] : [])].map(
          (list) => `[${list.join(", ")}]`,
        );
      }
      case "container":
        return this.values(type.item).map((one) => {
          const item = printType(type.item);
          if (type.name.endsWith("Map"))
            return `mapOf<${printType(type.key)}, ${item}>(${this.values(type.key)[0]}, ${one})`;
          if (type.name === "Record") return `{ key: ${one} }`;
          return type.name === "Promise" ? `promiseOf<${item}>(${one})` : `setOf<${item}>(${one})`;
        });
      case "function":
        return this.callbacks(type.signature);
      case "object": {
        const lists = variations(
          type.members.map(({ name, type }) => this.values(type).map((one) => `${name}: ${one}`)),
        );
        const least = lists[0].filter((_, at) => !type.members[at].isOptional);
        return [least, ...lists].map((list) => `{ ${list.join(", ")} }`);
      }
      case "reference": {
        const target = this.find(type.name);
        if (target.kind === "enum") return target.names.map((name) => `${type.name}.${name}`);
        return [target.isGeneric ? "obtain<never>()" : `obtain<${type.name}>()`];
      }
      default:
        throw new Error(`${printType(type)} has no values.`);
    }
  }

  private uses(value: string, type: Type): string[] {
    const arms = this.armsOf(type);
    if (arms.length === 0 || arms.some((arm) => ["unknown", "void"].includes(printType(arm)))) return [];
    const name = this.fresh();
    const isNamed = type.kind === "reference" && !type.argument && this.find(type.name).isExported;
    const annotated = isNamed ? [`{ const ${name}: ${printType(type)} = ${value}; }`] : [];
    const isPrimitive = (arm: Type) =>
      arm.kind === "plain" || (arm.kind === "reference" && this.find(arm.name).kind === "enum");
    const others = arms.filter((arm) => !isPrimitive(arm));
    const primitives = arms.filter(isPrimitive).map(printType).join(" | ") || "never";
    if (arms.length === 1 && (others.length === 1 || arms[0].kind === "reference"))
      return [...annotated, ...this.usesOfArm(value, arms[0])];
    if (others.length === 0) return [...annotated, `{ const ${name}: ${primitives} = ${value}; }`];
    const isFunction = others[0].kind === "function";
    const isTagged =
      others.every(tagOf) && new Set(others.map((arm) => printType(tagOf(arm)!.type))).size === others.length;
    if (others.length > 1 && !isTagged) return annotated;
    const inner = others.length > 1 ? this.switches(name, others) : this.usesOfArm(name, others[0]);
    const test = isFunction ? `typeof ${name} === "function"` : `typeof ${name} === "object" && ${name} !== null`;
    const statements =
      primitives === "never"
        ? inner
        : [
            `if (!(${test})) { const rest: ${primitives} = ${name}; }`,
            // Reading `valueOf` gives an error that names `never` once the branch cannot be reached.
            ...inner.map((one) => `if (${test}) { ${name}.valueOf; ${one} }`),
          ];
    return [...annotated, ...statements.map((one) => `{ const ${name} = ${value}; ${one} }`)];
  }

  private switches(name: string, arms: Type[]): string[] {
    const tags = arms.map((arm) => printType(tagOf(arm)!.type));
    return [
      `switch (${name}.tag) { ${tags.map((tag) => `case ${tag}:`).join(" ")} break; default: ${name} satisfies never; }`,
      ...arms.flatMap((arm, at) =>
        this.usesOfArm(name, arm).map((one) => `if (${name}.tag === ${tags[at]}) { ${one} }`),
      ),
    ];
  }

  private calls(callee: string, signature: Signature): string[] {
    const calls = this.argumentLists(signature).map((list) => `${callee}(${list})`);
    return [...calls.map((call) => `${call};`), ...this.uses(calls[0], signature.returns)];
  }

  /** What is handed out may become narrower, so only its own value is written back to a property. */
  private usesOfMembers(value: string, members: Member[]): string[] {
    return members.flatMap(({ name, type, isOptional, isReadonly, isMethod }) => [
      `${value}.${name};`,
      ...this.uses(`${value}.${name}`, orUndefined(type, isOptional)),
      ...(isReadonly || isMethod ? [] : [`${value}.${name} = ${value}.${name};`]),
    ]);
  }

  /** Whether the type is made of primitives, literals and collections, at every depth. */
  private isData(type: Type): boolean {
    return this.armsOf(type).every((arm) => {
      if (arm.kind === "object") return arm.members.every((one) => this.isData(one.type));
      if (arm.kind === "array") return this.isData(arm.item);
      if (arm.kind === "container") return /Map|Set|Record/.test(arm.name) && this.isData(arm.item);
      if (arm.kind === "tuple") return arm.items.every((one) => this.isData(one));
      return arm.kind === "plain" || (arm.kind === "reference" && this.find(arm.name).kind === "enum");
    });
  }

  private usesOfClass(value: string, declared: Member[], argument: Type | undefined): string[] {
    const fields = declared.filter(
      ({ isReadonly, type }) => !isReadonly && !/\bT\b/.test(printType(type)) && this.isData(type),
    );
    return [
      ...this.usesOfMembers(value, instantiate(declared, argument)),
      ...fields.flatMap(({ name, type }) => this.values(type).map((one) => `${value}.${name} = ${one};`)),
    ];
  }

  private usesOfArm(value: string, type: Type): string[] {
    const name = this.fresh();
    const each = (list: string, item: Type) =>
      ["", ...this.uses(name, item)].map((one) => `for (const ${name} of ${list}) { ${one} }`);
    switch (type.kind) {
      case "array": {
        const added = type.item.kind === "function" ? this.values(type.item) : [];
        const pushes = type.isReadonly ? [] : [`${value}[0]`, ...added].map((one) => `${value}.push(${one});`);
        return [`${value}.length;`, ...each(value, type.item), ...pushes];
      }
      case "tuple":
        return type.items.flatMap((item, at) =>
          this.uses(`${value}[${at}]`, orUndefined(item, type.isLastOptional && at === type.items.length - 1)),
        );
      case "container":
        if (type.name === "Record") return this.uses(`${value}["key"]`, type.item);
        if (type.name === "Promise")
          return ["", ...this.uses(name, type.item)].map((one) => `${value}.then((${name}) => { ${one} });`);
        if (!type.name.endsWith("Map")) return each(value, type.item);
        return [
          ...each(`${value}.values()`, type.item),
          ...each(`${value}.keys()`, type.key),
          `${value}.get(${this.values(type.key)[0]});`,
          ...(type.name === "Map" ? [`${value}.clear();`] : []),
        ];
      case "function":
        return this.calls(value, type.signature);
      case "object":
        return this.usesOfMembers(value, type.members);
      case "reference": {
        const target = this.find(type.name);
        if (target.kind === "class") {
          const members = target.members.filter(({ modifier }) => modifier === "" || modifier === "abstract");
          return this.usesOfClass(value, members, type.argument);
        }
        const cases = this.values(type).map((one) => `case ${one}:`);
        return [
          `{ const ${name} = ${value}; switch (${name}) { ${cases.join(" ")} break; default: ${name} satisfies never; } }`,
        ];
      }
      default:
        return [];
    }
  }

  private consumersOfClass(one: Declaration & { kind: "class" }, type: Type): string[] {
    const name = printType(type);
    const having = (modifier: string) => one.members.filter((member) => member.modifier === modifier);
    const lists = this.argumentLists(instantiate(one.construct, STRING));
    const implemented = variations(
      instantiate(having("abstract"), STRING).map((member) =>
        this.values(member.type).map((value) => `${member.name}: ${name}["${member.name}"] = ${value};`),
      ),
    );
    const bodies = [
      ...lists.map((list) => `constructor() { super(${list}); }`),
      ...this.usesOfMembers("this", instantiate(having("protected"), STRING)).map((use) => `run() { ${use} }`),
    ];
    return [
      ...(one.isAbstract ? [] : lists.map((list) => `new ${name}(${list});`)),
      ...this.uses(`obtain<${name}>()`, type),
      ...this.usesOfClass(one.name, having("static"), undefined),
      ...bodies.map((body) => `class Own extends ${name} { ${implemented[0].join(" ")} ${body} }`),
      ...implemented.map((members) => `class Own extends ${name} { ${members.join(" ")} }`),
    ];
  }

  private consumersOf(one: Declaration): string[] {
    const argument = one.isGeneric ? STRING : undefined;
    const type: Type = { kind: "reference", name: one.name, argument, wrapper: "", key: "" };
    if (one.kind === "class") return this.consumersOfClass(one, type);
    if (one.kind === "constant") return this.uses(one.name, one.type);
    if (one.kind === "function")
      return one.overloads.flatMap((signature) => {
        const generic = signature.parameters.filter((parameter) => /\bT\b/.test(printType(parameter)));
        const isInferred =
          signature.required > 0 && generic.length === 1 && signature.parameters[0].kind === "variable";
        const callees = isInferred ? [printType(type), one.name] : [printType(type)];
        return callees.flatMap((callee) => this.calls(callee, instantiate(signature, argument)));
      });
    // A type that the API uses has the direction of those uses, and one that it does not use goes both ways.
    if (JSON.stringify(this.api.filter((other) => other !== one)).includes(`"${one.name}"`))
      return [`let named: ${printType(type)};`];
    return [
      ...this.values(type).map((value) => `const made: ${printType(type)} = ${value};`),
      ...this.uses(`obtain<${printType(type)}>()`, type),
    ];
  }

  /** Consumers cannot import a non-exported type, so they write a copy where they need its name. */
  private withCopies(code: string): string {
    const hidden = this.api.filter((one) => !one.isExported);
    const isNamed = hidden.some(({ name }) => new RegExp(`\\b${name}\\b`).test(code));
    return isNamed ? `${printApi(hidden).replaceAll("declare ", "")} ${code}` : code;
  }

  /** Statements that are independent of each other. */
  all(): string[] {
    const statements = this.api.filter((one) => one.isExported).flatMap((one) => this.consumersOf(one));
    return [...new Set(statements)].map((code) => this.withCopies(code));
  }
}
