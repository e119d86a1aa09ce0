/** Writes a consumer that follows each export a few references deep, and asserts the mark that it finds at each step. */
import { type Body, bodyOf, childrenOf, type Meaning, type Package, SHAPES } from "./packages.js";

const DEPTH = 3;

const UNWRAP = {
  plain: (type: string) => type,
  array: (type: string) => `${type}[number]`,
  set: (type: string) => `Item<${type}>`,
  generic: (type: string) => `ReturnType<${type}>`,
  nullable: (type: string) => `Exclude<${type}, null>`,
  pair: undefined,
};

/** The consumer of one entry. It also asserts that the effects which the entry does not load are absent. */
export function consumerOf(pkg: Package, entry: number): string {
  const { declarations, effects } = pkg;
  const lines = ["type Item<T> = T extends Set<infer U> ? U : never;"];
  const expectEqual = (a: string, b: string | number) => lines.push(`expectTrue<Equal<${a}, ${b}>>();`);

  function probeBody(type: string, { mark, references }: Body, depth: number, prefix = "") {
    expectEqual(`${type}["${prefix}mark"]`, mark);
    references.forEach(({ to, meaning, wrapper }, slot) => {
      const inner = UNWRAP[wrapper]?.(`${type}["${prefix}p${slot}"]`);
      if (inner) probe(inner, to, meaning, depth + 1);
    });
  }

  function probeEffects(type: string, target: number | undefined, depth: number) {
    effects.forEach(({ augments, body, entries }, position) => {
      if (augments !== target) return;
      if (entries.includes(entry)) probeBody(type, body, depth, `e${position}`);
      else expectEqual(`Extract<keyof ${type}, "e${position}mark">`, "never");
    });
  }

  function probe(type: string, position: number, meaning: Meaning, depth: number) {
    if (depth > DEPTH) return;
    const one = declarations[position];
    const body = bodyOf(one, meaning);
    const isCall = meaning === "value" && one.shape.startsWith("function");
    if (one.shape === "enum") expectEqual(`\`\${${type}${meaning === "value" ? '["mark"]' : ""}}\``, `"${body!.mark}"`);
    else if (body) probeBody(isCall ? `ReturnType<${type}>` : type, body, depth);
    if (meaning === "type") return probeEffects(type, position, depth);
    for (const { name, to, isTypeOnly } of membersOf(position)) {
      if (isTypeOnly) expectEqual(`Extract<keyof ${type}, "${name}">`, "never");
      else if (SHAPES[declarations[to].shape].value) probe(`${type}["${name}"]`, to, "value", depth + 1);
    }
  }

  function membersOf(position: number) {
    const children = childrenOf(pkg, position).map((to) => ({ name: declarations[to].name, to, isTypeOnly: false }));
    return [...children, ...declarations[position].exports];
  }

  function probeName(path: string, position: number, depth: number) {
    const shape = SHAPES[declarations[position].shape];
    if (shape.type) probe(path, position, "type", depth);
    if (shape.value) probe(`(typeof ${path})`, position, "value", depth);
    if (depth === DEPTH) return;
    for (const { name, to, isTypeOnly } of membersOf(position)) {
      if (name.includes("-")) continue;
      if (!isTypeOnly) probeName(`${path}.${name}`, to, depth + 1);
      else if (SHAPES[declarations[to].shape].type) probe(`${path}.${name}`, to, "type", depth + 1);
    }
  }

  const { subpath, module } = pkg.entries[entry];
  const specifier = `"pkg${subpath.slice(1)}"`;
  declarations[module].exports.forEach(({ name, to, isTypeOnly }, position) => {
    const local = `x${position}`;
    lines.push(
      name === "export="
        ? `import ${local} = require(${specifier});`
        : `import { "${name}" as ${local} } from ${specifier};`,
    );
    if (SHAPES[declarations[to].shape].value) lines.push(`${isTypeOnly ? "// @ts-expect-error\n" : ""}void ${local};`);
    probeName(local, to, 0);
  });
  lines.push("declare global { interface Shared {} }");
  probeEffects("Shared", undefined, 0);
  return lines.join("\n");
}
