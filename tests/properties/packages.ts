/** Small random packages, described by their API alone. `files.ts` writes one out in any of many ways. */
import fc from "fast-check";

/** Few names, so that they collide with each other, with globals, with type parameters and with made-up names. */
const NAMES = ["A", "B", "Set", "Date", "A_B", "_default", "_module"];
const EXPORT_NAMES = [...NAMES, "C", "D", "default", "class", "a-b"];
const SUBPATHS = [".", "./a", "./b/A"];

export type Meaning = "type" | "value";

/** What stands around a reference. `pair` is a union with the next declaration. */
const WRAPPERS = ["plain", "array", "set", "generic", "nullable", "pair"] as const;

export interface Reference {
  to: number;
  meaning: Meaning;
  wrapper: (typeof WRAPPERS)[number];
  /** The name of the type parameter and of the parameter, for a `generic` wrapper. */
  local: string;
}

/** An object type: `{ mark: 1; p0: …; p1: … }`. Marks repeat, so that some declarations are twins. */
export interface Body {
  mark: number;
  references: Reference[];
}

export interface Export {
  name: string;
  to: number;
  isTypeOnly: boolean;
  isDeprecated: boolean;
}

/** What each shape declares under its one name. `holds` says whether a namespace can merge with it. */
export const SHAPES = {
  interface: { type: true, value: false, holds: true },
  reopened: { type: true, value: false, holds: true },
  alias: { type: true, value: false, holds: true },
  constant: { type: false, value: true, holds: false },
  constantAndAlias: { type: true, value: true, holds: false },
  function: { type: false, value: true, holds: true },
  functionAndInterface: { type: true, value: true, holds: true },
  class: { type: true, value: true, holds: true },
  nominalClass: { type: true, value: true, holds: true },
  enum: { type: true, value: true, holds: true },
  module: { type: false, value: true, holds: false },
};

export interface Declaration {
  name: string;
  shape: keyof typeof SHAPES;
  /** The declaration in whose namespace it stands. */
  parent: number | undefined;
  type: Body;
  value: Body;
  /** Only for a module. */
  exports: Export[];
}

/** A file that some entries load, with a global interface or with additions to one of the package's interfaces. */
export interface Effect {
  augments: number | undefined;
  body: Body;
  entries: number[];
}

export interface Package {
  declarations: Declaration[];
  /** Each entry is one of the modules. */
  entries: { subpath: string; module: number }[];
  effects: Effect[];
}

const index = fc.nat(40);
const name = fc.constantFrom(...NAMES);
const rarely = fc.nat(4).map((value) => value === 4);
const body = fc.record({
  mark: fc.nat(2),
  references: fc.array(
    fc.record({
      to: index,
      meaning: fc.constantFrom<Meaning>("type", "value"),
      wrapper: fc.constantFrom(...WRAPPERS),
      local: name,
    }),
    { maxLength: 2 },
  ),
});
const exported = fc.record({
  name: fc.constantFrom(...EXPORT_NAMES),
  to: index,
  isTypeOnly: rarely,
  isDeprecated: rarely,
});
const exportList = fc.uniqueArray(exported, { selector: (one) => one.name, minLength: 1, maxLength: 4 });
const declaration = fc.record({
  name,
  shape: fc.constantFrom(...(Object.keys(SHAPES) as Declaration["shape"][])),
  parent: fc.option(index, { freq: 2, nil: undefined }),
  type: body,
  value: body,
  exports: exportList,
});
const effect = fc.record({
  augments: fc.option(index, { freq: 2, nil: undefined }),
  body,
  entries: fc.subarray([0, 1, 2], { minLength: 1 }),
});

export const packages: fc.Arbitrary<Package> = fc
  .record({
    declarations: fc.array(declaration, { minLength: 1, maxLength: 10, size: "max" }),
    entries: fc.array(fc.record({ exports: exportList, isAssigned: rarely }), { minLength: 1, maxLength: 3 }),
    effects: fc.array(effect, { maxLength: 2 }),
  })
  .map((raw) => {
    const empty = { mark: 0, references: [] };
    const { length } = raw.declarations;
    const modules = raw.entries.map(({ exports, isAssigned }): Declaration => {
      const assigned = { name: "export=", to: exports[0].to % length, isTypeOnly: false, isDeprecated: false };
      return {
        name: "",
        shape: "module",
        parent: undefined,
        type: empty,
        value: empty,
        exports: isAssigned ? [assigned] : exports,
      };
    });
    const entries = modules.map((_, position) => ({ subpath: SUBPATHS[position], module: length + position }));
    // Naming an entry loads its effects, and so would sharing a file with a declaration that names it.
    const canNameEntries = raw.effects.length === 0 && !raw.entries.some(({ isAssigned }) => isAssigned);
    const pkg = structuredClone({ declarations: [...raw.declarations, ...modules], entries, effects: raw.effects });
    return madeValid(pkg, canNameEntries ? pkg.declarations.length : length);
  });

/** Bends the random numbers into a package that compiles. Only the first `count` declarations can be named. */
function madeValid(pkg: Package, count: number): Package {
  const { declarations, effects } = pkg;
  declarations.forEach((one, position) => {
    const parent = one.parent === undefined || position === 0 ? undefined : one.parent % position;
    const isTaken = declarations.slice(0, position).some((other) => other.parent === parent && other.name === one.name);
    const fits = parent !== undefined && SHAPES[declarations[parent].shape].holds && !isTaken;
    one.parent = fits && one.shape !== "module" ? parent : undefined;
    one.exports = one.shape === "module" ? one.exports.map((item) => ({ ...item, to: item.to % count })) : [];
  });
  for (const owner of [
    ...declarations.flatMap(({ type, value }) => [type, value]),
    ...effects.map((one) => one.body),
  ]) {
    owner.references = owner.references.map((reference) => {
      const to = reference.to % count;
      const shape = SHAPES[declarations[to].shape];
      return {
        ...reference,
        to,
        meaning: shape[reference.meaning] ? reference.meaning : shape.type ? "type" : "value",
      };
    });
  }
  for (const one of declarations) if (one.shape === "enum") one.type.references = [];
  for (const one of effects) {
    const target = one.augments === undefined ? undefined : declarations[one.augments % count];
    const canAugment = target && target.parent === undefined && /^(?:interface|class)$/.test(target.shape);
    one.augments = canAugment ? one.augments! % count : undefined;
    one.entries = one.entries.filter((entry) => entry < pkg.entries.length);
  }
  return pkg;
}

export function childrenOf({ declarations }: Package, parent: number) {
  return declarations.flatMap((one, position) => (one.parent === parent ? [position] : []));
}

/** The other arm of a `pair`: the first declaration, which is never an entry. */
export function partnerOf({ declarations }: Package): Pick<Reference, "to" | "meaning"> {
  return { to: 0, meaning: SHAPES[declarations[0].shape].type ? "type" : "value" };
}

/** The body behind a type or a value. An enum has one for both, and a module has none. */
export function bodyOf({ shape, type, value }: Declaration, meaning: Meaning): Body | undefined {
  if (shape === "module" || !SHAPES[shape][meaning]) return undefined;
  return meaning === "type" || shape === "enum" ? type : value;
}

/** The bodies that a consumer can see, worked out apart from the flattener. */
export function reachableBodies(pkg: Package): Body[] {
  const bodies = new Set<Body>();
  const seen = new Set<string>();
  const loaded = pkg.effects.filter(({ entries }) => entries.length > 0);
  function enter(one: Body | undefined) {
    if (one === undefined || bodies.has(one)) return;
    bodies.add(one);
    for (const { to, meaning, wrapper } of one.references) {
      visit(to, meaning);
      if (wrapper === "pair") visit(partnerOf(pkg).to, partnerOf(pkg).meaning);
    }
  }
  function visit(position: number, meaning: Meaning | "all") {
    if (seen.has(`${position} ${meaning}`)) return;
    seen.add(`${position} ${meaning}`);
    const one = pkg.declarations[position];
    const seesType = meaning !== "value" || /class/i.test(one.shape);
    if (seesType) enter(bodyOf(one, "type"));
    for (const { augments, body } of loaded) if (seesType && augments === position) enter(body);
    if (meaning === "type") return;
    enter(bodyOf(one, "value"));
    for (const child of childrenOf(pkg, position)) visit(child, meaning);
    for (const { to, isTypeOnly } of one.exports) if (meaning === "all" || !isTypeOnly) visit(to, meaning);
  }
  for (const { module } of pkg.entries) visit(module, "all");
  for (const { augments, body } of loaded) if (augments === undefined) enter(body);
  return [...bodies];
}
