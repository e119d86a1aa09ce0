/**
 * Consumers for the expected majors that api-guard writes no witness for. Each has a piece of the old or new version that
 * picks its test, and code that must compile against old and fail against new. The package is imported as `p`.
 */
export const OWN_CONSUMERS = [
  ["on: (n: number) => void): void; export", 'p.f("x", (text) => text.length);'],
  ["options: { a: 1; b?: 1 } }", "p.f().options.b;"],
  ["dep.Sink<string | number>", "p.f().push(1);"],
  ["class E extends Error", 'new p.E("text");'],
  ["class A extends Error", 'new p.A("text");'],
  ["{ [K in keyof O]-?: string }", 'p.f({ a: "text" });'],
  ["f(o: All<O>)", "p.f({ in: { a: 1 } });"],
  ["S extends { on: true }", 'declare module "pkg" { interface S { on: true } } declare const o: p.O; o.b;'],
  ["prototype: { a: 1 }", "declare const value: unknown; if (value instanceof p.C) value.a;"],
  [
    "const s: unique symbol;",
    "const own = { [p.s]: 1, [Symbol.toStringTag]: String() }; const one: number = own[p.s];",
  ],
  ["b: NoInfer<T>", "declare const wide: { a: 1 }, narrow: { a: 1; b: 1 }; p.f(narrow, wide);"],
  ["O<in out T>", 'declare const narrow: p.O<"a">; const wide: p.O<string> = narrow;'],
  ["& ThisType<D>", "p.f({ data: { a: 1 }, m() { this.a; } });"],
  ["(a: [...T])", "const result = p.f([1, 2]); const pair: [number, number] = result;"],
  ["f(): { a: string[] }", "p.f().a.map((item) => item);"],
  ['ReadonlyMap<"a", 1>', 'p.f().get("other");'],
  ["f(): ((a: 1 | 2) => void)[]", "p.f().push((a: 1) => {});"],
  ["f(): Sub<unknown>", "p.f().decode(1);"],
  [
    'Iterable<string> | undefined | "a"',
    'const items = p.f(); if (typeof items !== "object") items satisfies undefined;',
  ],
  ["{ a: string } | { readonly a: string }", 'p.f().a = "text";'],
  ["| [(a: number) => void, 1]", "p.f([(text) => text.length]);"],
  ["f(o: [{ m(a: string): void }])", "p.f([{ m(text) {} }]);"],
];
