/**
 * Consumers for the expected majors that api-guard writes no witness for. Each has the one finding that it proves, a
 * piece of the old or new version that picks its test, and code that must compile against old and fail against new.
 * The package is imported as `p`.
 */
export const OWN_CONSUMERS = [
  ["overload-shadowed f", "on: (n: number) => void): void; export", 'p.f("x", (text) => text.length);'],
  ["type-changed f()", "options: { a: 1; b?: 1 } }", "p.f().options.b;"],
  ["type-narrowed f()", "dep.Sink<string | number>", "p.f().push(1);"],
  ["type-narrowed E.constructor(args)", "class E extends Error", 'new p.E("text");'],
  ["type-narrowed A.constructor(args)", "class A extends Error", 'new p.A("text");'],
  ["member-added O.b", "{ [K in keyof O]-?: string }", 'p.f({ a: "text" });'],
  ["member-added O.in.b", "f(o: All<O>)", "p.f({ in: { a: 1 } });"],
  [
    "member-removed A.b",
    "S extends { on: true }",
    'declare module "pkg" { interface S { on: true } } declare const o: p.O; o.b;',
  ],
  [
    "member-removed C.prototype",
    "prototype: { a: 1 }",
    "declare const value: unknown; if (value instanceof p.C) value.a;",
  ],
  [
    "type-widened s",
    "const s: unique symbol;",
    "const own = { [p.s]: 1, [Symbol.toStringTag]: String() }; const one: number = own[p.s];",
  ],
  ["type-narrowed f(b)", "b: NoInfer<T>", "declare const wide: { a: 1 }, narrow: { a: 1; b: 1 }; p.f(narrow, wide);"],
  ["type-changed O", "O<in out T>", 'declare const narrow: p.O<"a">; const wide: p.O<string> = narrow;'],
  ["type-erased f(o)", "& ThisType<D>", "p.f({ data: { a: 1 }, m() { this.a; } });"],
  ["type-changed f(a)", "(a: [...T])", "const result = p.f([1, 2]); const pair: [number, number] = result;"],
  ["type-erased f()", "f(): { a: string[] }", "p.f().a.map((item) => item);"],
  ["type-narrowed f()", 'ReadonlyMap<"a", 1>', 'p.f().get("other");'],
  ["type-widened f()(a)", "f(): ((a: 1 | 2) => void)[]", "p.f().push((a: 1) => {});"],
  ["type-narrowed f()", "f(): Sub<unknown>", "p.f().decode(1);"],
  [
    "type-widened f()",
    'Iterable<string> | undefined | "a"',
    'const items = p.f(); if (typeof items !== "object") items satisfies undefined;',
  ],
  ["type-widened f()", "{ a: string } | { readonly a: string }", 'p.f().a = "text";'],
  ["type-erased f(o)", "| [(a: number) => void, 1]", "p.f([(text) => text.length]);"],
  ["type-erased f(o)", "f(o: [{ m(a: string): void }])", "p.f([{ m(text) {} }]);"],
];
