/** Types that the checker computes from another package's type, to show what consumers supply to its values. */
import { objectWith, parameterOf } from "../../model/member-builders.js";
import { keyword, type TypeNode } from "../../model/nodes.js";
import { ANY, globalType, unionOf, UNKNOWN, variable } from "../../model/type-queries.js";

const NEVER = keyword("never");

function infer(name: string): TypeNode {
  return { kind: "infer", name, constraint: undefined };
}

function ifExtends(check: TypeNode, against: TypeNode, whenTrue: TypeNode, whenFalse: TypeNode): TypeNode {
  return { kind: "conditional", check, against, whenTrue, whenFalse };
}

function functionOf(list: TypeNode, returns: TypeNode, prefix: "" | "abstract new" = ""): TypeNode {
  const parameters = [parameterOf("list", list, true)];
  return { kind: "function", prefix, signature: { typeParameters: [], parameters, returns } };
}

/** Consumers are not expected to add to these when they are handed one. */
const CONTAINER = unionOf([
  globalType("ReadonlyArray", UNKNOWN),
  globalType("ReadonlySet", UNKNOWN),
  globalType("ReadonlyMap", UNKNOWN, UNKNOWN),
]);

/**
 * The type's methods as properties that take the same parameters. The checker lets a method's parameters differ in
 * either direction, so it takes `{ get(): T; set(value: T): void }` for covariant. For a property it is strict.
 */
export function methodInputsOf(type: TypeNode): TypeNode {
  const member = globalType("NonNullable", { kind: "indexed", object: type, index: variable("$key") });
  const methods: TypeNode = {
    kind: "mapped",
    key: "$key",
    constraint: { kind: "keyof", type },
    rename: undefined,
    readonly: "",
    optional: "-?",
    type: ifExtends(member, functionOf(infer("$list"), ANY), functionOf(variable("$list"), ANY), UNKNOWN),
  };
  return ifExtends(type, CONTAINER, UNKNOWN, methods);
}

/**
 * A component's props, or `never` for any other type. JSX and templates supply them, although the type only says that
 * an instance has them.
 */
export function propsOf(type: TypeNode): TypeNode {
  return ["$props", "props"].reduceRight(
    (otherwise, name) =>
      ifExtends(
        type,
        functionOf(ANY, objectWith({ [name]: infer("$props") }), "abstract new"),
        variable("$props"),
        otherwise,
      ),
    NEVER,
  );
}
