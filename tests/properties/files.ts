/** Writes a package out. The seed decides all that consumers cannot see: files, order, aliases, barrels and comments. */
import { createHash } from "node:crypto";
import { type Body, childrenOf, type Export, type Package, partnerOf, type Reference } from "./packages.js";

export function filesOf(pkg: Package, seed: number): Record<string, string> {
  let drawn = 0;
  const draw = (below: number) => createHash("md5").update(`${seed} ${drawn++}`).digest().readUInt32BE() % below;
  const shuffled = <T>(items: T[]) =>
    items
      .map((item) => ({ item, rank: draw(1000) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);

  const { declarations } = pkg;
  const statements = new Map<string, string[]>();
  const add = (file: string, statement: string) => statements.set(file, [...(statements.get(file) ?? []), statement]);
  const aliased = new Set(pkg.entries.flatMap(({ module }) => declarations[module].exports.map(({ to }) => to)));
  const localNames = declarations.map(({ name, parent }, position) =>
    aliased.has(position) && parent === undefined && draw(2) ? `local${position}_${draw(9)}` : name,
  );
  const homes: string[] = [];
  declarations.forEach(({ shape, parent }, position) => {
    const file = `file${draw(4)}`;
    const isTaken = homes.some((home, other) => home === file && localNames[other] === localNames[position]);
    homes.push(
      parent !== undefined ? homes[parent] : shape === "module" || isTaken ? `m${draw(99)}_${position}` : file,
    );
  });

  /** The top-level declaration around one, and the names that lead inside. */
  function pathOf(position: number): [root: number, inner: string] {
    const { parent, name } = declarations[position];
    if (parent === undefined) return [position, ""];
    const [root, inner] = pathOf(parent);
    return [root, `${inner}.${name}`];
  }

  let aliases = 0;
  /** Brings a declaration into a file, under a name that nothing can capture. */
  function imported(position: number, file: string) {
    const [root, inner] = pathOf(position);
    const alias = `i${aliases++}`;
    const from = `"./${homes[root]}.js"`;
    if (declarations[root].shape === "module") add(file, `import * as ${alias} from ${from};`);
    else if (draw(3) === 0) {
      add(file, `import * as ${alias} from ${from};`);
      return `${alias}.d${root}${inner}`;
    } else if (draw(2) === 0) {
      const barrel = `barrel${alias}`;
      add(barrel, draw(2) ? `export * from ${from};` : `export { d${root} } from ${from};`);
      add(file, `import { d${root} as ${alias} } from "./${barrel}.js";`);
    } else add(file, `import { d${root} as ${alias} } from ${from};`);
    return alias + inner;
  }

  function named({ to, meaning }: Pick<Reference, "to" | "meaning">, file: string, isExposed: boolean) {
    const [root, inner] = pathOf(to);
    const isModule = declarations[root].shape === "module";
    const query = meaning === "value" ? "typeof " : "";
    if (!isExposed && !isModule && homes[root] === file && draw(2)) return query + localNames[root] + inner;
    if (draw(3) > 0) return query + imported(to, file);
    return `${query}import("./${homes[root]}.js")${isModule ? "" : `.d${root}${inner}`}`;
  }

  function typeOf(reference: Reference, file: string, isNested: boolean) {
    const { wrapper, local } = reference;
    const type = named(reference, file, isNested || wrapper === "generic");
    if (wrapper === "array") return `(${type})[]`;
    if (wrapper === "generic") return `<${local}>(${local}: ${local}) => ${type}`;
    if (wrapper === "nullable") return shuffled([type, "null"]).join(" | ");
    if (wrapper === "pair") return shuffled([type, named(partnerOf(pkg), file, isNested)]).join(" | ");
    if (wrapper === "plain") return type;
    const isTaken = isNested || homes.some((home, other) => home === file && localNames[other] === "Set");
    return `${isTaken || draw(2) ? "globalThis." : ""}Set<${type}>`;
  }

  function membersOf({ mark, references }: Body, file: string, isNested: boolean, prefix = "") {
    const properties = references.map((reference, slot) => `${prefix}p${slot}: ${typeOf(reference, file, isNested)};`);
    return [`${prefix}mark: ${mark};`, ...properties];
  }

  const braced = (lines: string[]) => `{\n${shuffled(lines).join(draw(2) ? "\n" : "\n/** Prose. */\n")}\n}`;

  function declared(position: number): string[] {
    const { shape, parent, type, value } = declarations[position];
    const [name, file, isNested] = [localNames[position], homes[position], parent !== undefined];
    const declare = isNested ? "" : "declare ";
    const members = (body: Body, prefix?: string) => membersOf(body, file, isNested, prefix);
    const forms = {
      interface: () => [`interface ${name} ${braced(members(type))}`],
      reopened: () => members(type).map((member) => `interface ${name} { ${member} }`),
      alias: () => [`type ${name} = ${braced(members(type))};`],
      constant: () => [`${declare}const ${name}: ${braced(members(value))};`],
      constantAndAlias: (): string[] => [...forms.constant(), ...forms.alias()],
      function: () => [`${declare}function ${name}(): ${braced(members(value))};`],
      functionAndInterface: (): string[] => [...forms.function(), ...forms.interface()],
      class: (more: string[] = []) => [
        `${declare}class ${name} ${braced([...members(type), ...members(value, "static "), ...more])}`,
      ],
      nominalClass: (): string[] => forms.class([`private secret${draw(9)};`]),
      enum: () => [`${declare}enum ${name} { mark = ${type.mark} }`],
      module: () => [],
    };
    const inner = childrenOf(pkg, position).map((child) => declared(child).join("\n"));
    const blocks = inner.length === 0 ? [] : draw(2) ? [inner] : inner.map((one) => [one]);
    return [...forms[shape](), ...blocks.map((lines) => `${declare}namespace ${name} ${braced(lines)}`)];
  }

  function addExport({ name, to, isTypeOnly, isDeprecated }: Export, file: string) {
    let local = imported(to, file);
    if (local.includes(".")) {
      add(file, `import i${aliases} = ${local};`);
      local = `i${aliases++}`;
    }
    if (name === "export=") return add(file, `export = ${local};`);
    const statement = `export ${isTypeOnly ? "type " : ""}{ ${local} as ${name.includes("-") ? `"${name}"` : name} };`;
    return add(file, (isDeprecated ? "/** @deprecated */\n" : "") + statement);
  }

  declarations.forEach(({ shape, parent, exports }, position) => {
    const file = homes[position];
    if (shape === "module") {
      for (const one of exports) {
        const barrel = one.name === "default" || one.name === "export=" || draw(3) ? file : `star${aliases++}`;
        if (barrel !== file) add(file, `export * from "./${barrel}.js";`);
        addExport(one, barrel);
      }
    } else if (parent === undefined) {
      for (const statement of declared(position)) add(file, statement);
      add(file, `export { ${localNames[position]} as d${position} };`);
    }
  });

  pkg.effects.forEach(({ augments, body, entries }, position) => {
    const file = `effect${draw(99)}_${position}`;
    const target = augments === undefined ? "global" : `module "./${homes[augments]}.js"`;
    const name = augments === undefined ? "Shared" : `d${augments}`;
    add(file, `declare ${target} { interface ${name} ${braced(membersOf(body, file, true, `e${position}`))} }`);
    add(file, augments === undefined ? "export {};" : `import "./${homes[augments]}.js";`);
    for (const entry of entries) add(homes[pkg.entries[entry].module], `import "./${file}.js";`);
  });

  const exports = shuffled(pkg.entries).map(({ subpath, module }) => [subpath, `./${homes[module]}.d.ts`]);
  return {
    "package.json": JSON.stringify({ name: "pkg", exports: Object.fromEntries(exports) }),
    ...Object.fromEntries(Array.from(statements, ([file, lines]) => [`${file}.d.ts`, shuffled(lines).join("\n")])),
  };
}
