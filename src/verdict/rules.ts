/**
 * Every kind of finding, and all that decides whether one breaks consumers. A comparison only names a rule, and at
 * most one of that rule's exceptions. An id is the rule's name in code, config, docs and output, and never changes.
 */
import { Direction, type Directions, SUPPLIED_OR_ASSIGNED } from "./variance/direction.js";

/** A change breaks when the changed type is used in one of these directions, or whatever its use. */
export type BreaksWhen = Directions | typeof ALWAYS;

export const ALWAYS = "always";
export const NEVER: Directions = 0;
/** Any direction. This leaves out what reaches no consumer, such as a type argument that its generic ignores. */
export const WHEN_USED: Directions = -1;

/** A case in which a rule breaks under other directions than usual. */
export interface Exception {
  when: BreaksWhen;
  /** One sentence, which docs/reference/rules.md repeats. */
  why: string;
}

export interface Rule {
  /** What happened, as the start of a sentence. */
  change: string;
  /** When it is major, and the consumer code that it then breaks. Without this it is never major. */
  breaks?: [BreaksWhen, string];
  exceptions?: Record<string, Exception>;
  /** Its bump when it breaks no one. The default is minor. */
  otherwise?: "patch";
}

/** The exceptions that every rule has. They are about where a change is, and not about what changed. */
export const COMMON_EXCEPTIONS = {
  "protected-without-subclasses": {
    when: NEVER,
    why: "Only subclasses can use a protected member, and the class cannot be extended.",
  },
  "unused-default": {
    when: NEVER,
    why: "The change is in a type parameter's default, which no consumer's code falls back on.",
  },
} as const satisfies Record<string, Exception>;

const COVERED_BY_OTHER_ARMS: Exception = {
  when: NEVER,
  why: "An arm of a union was split or merged, and the other arms cover its values.",
};

export const RULES = {
  "entry-added": { change: "The entry point is new" },
  "entry-removed": { change: "The entry point is gone", breaks: [ALWAYS, "code that imports it"] },
  "condition-added": { change: "The entry point resolves under one more condition" },
  "condition-removed": {
    change: "The entry point no longer resolves under one condition",
    breaks: [ALWAYS, "code that loads it that way"],
  },
  "export-added": { change: "The export is new" },
  "export-removed": { change: "The export is gone", breaks: [ALWAYS, "code that imports or names it"] },
  "meaning-added": { change: "The name can be used in one more way" },
  "meaning-removed": { change: "The name lost a meaning", breaks: [ALWAYS, "code that uses it that way"] },
  "re-export-changed": { change: "The export now comes from elsewhere", breaks: [ALWAYS, "code that uses it"] },
  "augmentation-added": { change: "The entry point declares more outside its own exports" },
  "augmentation-removed": {
    change: "The entry point no longer declares this outside its own exports",
    breaks: [ALWAYS, "code that relies on it"],
  },

  "type-widened": {
    change: "The type allows more",
    breaks: [Direction.Out, "code that receives it"],
    exceptions: {
      "to-any": { when: NEVER, why: "Code that reads plain data or supplies a value still compiles against `any`." },
      "no-infer-removed": {
        when: NEVER,
        why: "`NoInfer` only steers inference, and the type has the same values without it.",
      },
      "arm-fits-old-type": {
        when: NEVER,
        why: "The new arm of the union adds members or a completion, and no value that the old type lacked.",
      },
      "arm-filtered-out": {
        when: NEVER,
        why: "Consumers only receive the union through an `Extract` or `Exclude` that drops the new arm.",
      },
      "covered-by-other-arms": COVERED_BY_OTHER_ARMS,
    },
  },
  "type-narrowed": {
    change: "The type allows less",
    breaks: [SUPPLIED_OR_ASSIGNED, "code that supplies it"],
    exceptions: {
      "covered-by-other-arms": COVERED_BY_OTHER_ARMS,
    },
  },
  "type-changed": {
    change: "The type is a different one",
    breaks: [Direction.Out | SUPPLIED_OR_ASSIGNED, "code that uses it"],
    exceptions: {
      "to-enum": {
        when: Direction.In,
        why: "An enum's members can be read as the old values, but a plain value cannot be passed for one.",
      },
      "void-handed-out": { when: NEVER, why: "Consumers could do nothing with the `void` that they received." },
      "result-was-void": {
        when: Direction.In,
        why: "Callers ignored the result, but a callback that returned nothing must now return a value.",
      },
      "result-was-void-takes-all": {
        when: NEVER,
        why: "The result went from `void` to `unknown` or `any`, so a callback may still return anything.",
      },
      "result-now-void": {
        when: Direction.Out,
        why: "Callers lose the result, but a callback may return anything for `void`.",
      },
      "result-was-undefined": {
        when: NEVER,
        why: "The result went from `undefined` to `void`, and callers had no value to use.",
      },
      "swapped-member-breaks": {
        when: ALWAYS,
        why: "Another named type took its place, and one of its members breaks in a way that assignability overlooks.",
      },
      "swapped-members-fit": {
        when: NEVER,
        why: "Another named type took its place, and none of its members certainly breaks.",
      },
      "covered-by-other-arms": COVERED_BY_OTHER_ARMS,
    },
  },
  "any-removed": {
    change: "The type is no longer any",
    breaks: [Direction.Out | SUPPLIED_OR_ASSIGNED, "code that used it unchecked"],
    exceptions: {
      "to-unknown": { when: Direction.Out, why: "`unknown` still accepts every value, but cannot be used unchecked." },
    },
  },
  "type-erased": {
    change: "The type no longer says what it holds",
    breaks: [Direction.Out | SUPPLIED_OR_ASSIGNED, "callbacks that took their parameter types from it"],
  },
  "predicate-changed": {
    change: "The function narrows its argument differently",
    breaks: [Direction.Both, "code that relies on the narrowing or writes such a function"],
    exceptions: {
      "predicate-added": {
        when: Direction.In,
        why: "Callers only gain a narrowing, but a function that consumers write must now be a guard.",
      },
      "predicate-removed": {
        when: Direction.Out,
        why: "Callers lose the narrowing, but a guard that consumers wrote still fits.",
      },
    },
  },
  "constant-changed": { change: "The constant has another value", otherwise: "patch" },

  "member-added": {
    change: "The member is new",
    breaks: [Direction.KeysOut | Direction.DeeplyWhollyIn, "code that covers every key of the type"],
  },
  "required-member-added": {
    change: "The member is new and required",
    breaks: [Direction.In | Direction.KeysIn | Direction.KeysOut, "code that builds or implements the type"],
    exceptions: {
      abstract: { when: ALWAYS, why: "Every subclass must implement an abstract member." },
    },
  },
  "member-removed": {
    change: "The member is gone",
    breaks: [WHEN_USED, "code that reads, sets or calls it"],
    exceptions: {
      "index-signature-remains": {
        when: NEVER,
        why: "An index signature still allows the key, and no consumer was promised a value for it.",
      },
      "out-of-reach": {
        when: NEVER,
        why: "It is private, protected in a class that cannot be extended, or keyed by a non-exported symbol.",
      },
    },
  },
  "member-made-optional": {
    change: "The member is now optional",
    breaks: [Direction.Out, "code that reads it"],
    exceptions: {
      "set-by-mapped-type": {
        when: NEVER,
        why: "Consumers only receive the member through a type such as `Required<T>`, which sets the modifier itself.",
      },
    },
  },
  "member-made-required": {
    change: "The member is now required",
    breaks: [Direction.In | Direction.KeysIn, "code that leaves it out"],
    exceptions: {
      "all-members": {
        when: Direction.In,
        why: "A mapped type's modifier changed, which only matters to code that supplies that type itself.",
      },
      "class-instance": {
        when: NEVER,
        why: "Consumers get instances from the class, and no object literal stands in for one.",
      },
    },
  },
  "readonly-added": {
    change: "It is now read-only",
    breaks: [Direction.Out, "code that writes to it"],
    exceptions: {
      method: { when: NEVER, why: "Consumers call a method, and are not expected to assign to it." },
      "set-by-mapped-type": {
        when: NEVER,
        why: "Consumers only receive the member through a type such as `Readonly<T>`, which sets the modifier itself.",
      },
    },
  },
  "readonly-removed": {
    change: "It is no longer read-only",
    breaks: [Direction.In, "code that supplies a read-only array"],
    exceptions: {
      "property-or-variable": {
        when: NEVER,
        why: "The compiler accepts a read-only property for a writable one, and refuses only a read-only array.",
      },
    },
  },
  "index-signature-added": {
    change: "The index signature is new",
    breaks: [Direction.In, "code that supplies a value of an interface or class type"],
    exceptions: {
      "of-any": { when: NEVER, why: "A value of any object type fits an index signature of `any`." },
      "class-instance": {
        when: NEVER,
        why: "Consumers get instances from the class, so these have the signature too.",
      },
    },
  },
  "base-added": {
    change: "The type has a new base",
    breaks: [Direction.In, "code that builds or implements the type"],
    exceptions: {
      "old-type-fits": { when: NEVER, why: "The base asks for nothing that the old type lacked." },
    },
  },
  "base-removed": { change: "The type lost a base", breaks: [WHEN_USED, "code that uses it as that base"] },

  "optional-parameter-added": { change: "The parameter is new and optional" },
  "required-parameter-added": {
    change: "The parameter is new and required",
    breaks: [Direction.Out, "existing calls"],
    exceptions: {
      "own-this": {
        when: NEVER,
        why: "The new `this` parameter asks for the object on which the method is called anyway.",
      },
    },
  },
  "parameter-removed": {
    change: "The parameter is gone",
    breaks: [Direction.Both, "code that passes or receives it"],
    exceptions: {
      this: {
        when: Direction.In,
        why: "Callers pass no argument for `this`, but a function that consumers write may use it.",
      },
    },
  },
  "parameter-made-optional": {
    change: "The parameter is now optional",
    breaks: [Direction.In, "callbacks and implementations that expect it"],
    exceptions: {
      "undefined-expected": {
        when: NEVER,
        why: "The parameter already allowed `undefined`, or became a rest parameter, so callbacks still fit.",
      },
    },
  },
  "parameter-made-required": {
    change: "The parameter is now required",
    breaks: [Direction.Out, "calls that leave it out"],
  },
  "overload-added": { change: "The overload is new", breaks: [Direction.In, "code that implements the function"] },
  "overload-removed": { change: "The overload is gone", breaks: [Direction.Out, "calls that matched it"] },
  "overload-shadowed": {
    change: "An earlier overload now takes some of this one's calls and gives them other types",
    breaks: [Direction.Out, "those calls"],
  },

  "type-parameter-added": {
    change: "The type parameter is new",
    breaks: [Direction.Out, "code that gives type arguments"],
    exceptions: {
      "last-with-default": {
        when: NEVER,
        why: "The old type arguments keep their positions, and the default fills in the new one.",
      },
      "first-of-function": { when: NEVER, why: "No call could give type arguments to a function that took none." },
      "first-and-in-result": {
        when: Direction.In,
        why: "The function's result now follows its argument's type, which a function that consumers wrote does not promise.",
      },
    },
  },
  "type-parameter-removed": {
    change: "The type parameter is gone",
    breaks: [Direction.Out, "code that gives an argument for it"],
  },
  "type-parameter-default-added": { change: "The type parameter has a default" },
  "type-parameter-default-removed": {
    change: "The type parameter lost its default",
    breaks: [Direction.Out, "code that gives no argument for it"],
  },
  "inference-changed": {
    change: "A call can infer another type from the same argument",
    breaks: [Direction.Out, "code that relies on the inferred type"],
  },
  "const-modifier-changed": {
    change: "The type parameter infers literal and read-only types differently",
    breaks: [Direction.Out, "code that relies on the inferred type"],
  },

  "abstract-added": {
    change: "It is now abstract",
    breaks: [WHEN_USED, "code that constructs or extends the class"],
    exceptions: {
      "constructor-type": {
        when: Direction.Out,
        why: "Code can no longer call `new` on an `abstract new` type, but every class still fits it.",
      },
    },
  },
  "abstract-removed": {
    change: "It is no longer abstract",
    breaks: [Direction.In | Direction.KeysIn, "code that supplies an abstract class"],
    exceptions: {
      "in-class": { when: NEVER, why: "Subclasses may still implement the member, or extend the class." },
    },
  },
  "visibility-reduced": { change: "It is less visible", breaks: [WHEN_USED, "code that used it from outside"] },
  "visibility-increased": {
    change: "It is more visible",
    breaks: [ALWAYS, "subclasses that override it as protected"],
    exceptions: {
      "not-overridable": { when: NEVER, why: "No subclass can have overridden it as a protected member." },
    },
  },
  "member-kind-changed": {
    change: "The member changed between field, accessor and method",
    breaks: [ALWAYS, "subclasses that override it"],
    exceptions: {
      "overrides-still-fit": {
        when: NEVER,
        why: "A field may override a method, and an abstract field or accessor may be implemented as either.",
      },
    },
  },
  "class-made-nominal": {
    change: "The class has its first private or protected member",
    breaks: [Direction.In, "code that passes a look-alike object"],
  },
  "class-made-structural": { change: "The class has no private or protected member left" },

  "enum-member-added": {
    change: "The enum member is new",
    breaks: [Direction.Out, "exhaustive switches over the enum"],
  },
  "enum-value-changed": {
    change: "The enum member has another value",
    breaks: [ALWAYS, "stored and inlined values"],
  },
  "enum-made-const": { change: "The enum is now const", breaks: [ALWAYS, "code that uses it as an object"] },
  "enum-made-regular": { change: "The enum is no longer const" },

  deprecated: { change: "It is now deprecated" },
  "stability-reduced": {
    change: "A stable API is now marked unstable or sealed",
    breaks: [WHEN_USED, "the promise to code that relies on it"],
  },
  "stability-increased": { change: "It is no longer marked unstable or sealed" },

  "declaration-kind-changed": {
    change: "The type changed between alias and interface",
    breaks: [ALWAYS, "code that augments it or relies on its implicit index signature"],
    exceptions: {
      "not-strict": { when: NEVER, why: "Few consumers depend on the difference, so it only counts with `--strict`." },
      sealed: { when: NEVER, why: "Consumers may neither augment nor build a `@sealed` type." },
    },
    otherwise: "patch",
  },
  respelled: { change: "It is written differently and means the same", otherwise: "patch" },

  "resolution-added": { change: "The entry point resolves in more ways" },
  "resolution-lost": {
    change: "The entry point no longer resolves in some ways",
    breaks: [ALWAYS, "code that imports it that way"],
  },
  "module-format-switched": { change: "The entry point has another module format, and loads wherever it did" },
  "module-format-changed": {
    change: "What require finds was CommonJS and is now an ES module",
    breaks: [ALWAYS, "CommonJS files that import it under node16"],
  },
  "declarations-copied": {
    change: "Import and require shared one set of declarations, and now each has a copy",
    breaks: [ALWAYS, "projects that pass values between ES modules and CommonJS, or augment the package"],
  },
  "deep-imports-opened": { change: "More files can be imported by their path" },
  "deep-imports-closed": {
    change: "Files can no longer be imported by their path",
    breaks: [ALWAYS, "code that imports one of them"],
  },
  "bin-added": { change: "The command is new" },
  "bin-removed": { change: "The command is gone", breaks: [ALWAYS, "scripts that run it"] },
  "dependency-added": { change: "Consumers now get this package, whose types the API uses" },
  "dependency-dropped": {
    change: "Consumers no longer get this package, whose types the API uses",
    breaks: [ALWAYS, "projects that do not install it themselves"],
  },
  "dependency-updated": { change: "The dependency is declared differently", otherwise: "patch" },
  "dependency-changed": {
    change: "A dependency whose types the API uses moved to another major",
    breaks: [ALWAYS, "code that uses those types"],
  },
  "peer-added": { change: "The peer dependency is new and optional" },
  "peer-widened": { change: "The package asks less of this peer dependency" },
  "peer-narrowed": {
    change: "The package asks more of this peer dependency",
    breaks: [ALWAYS, "projects that do not have a version that it takes"],
  },
  "engines-widened": { change: "The package runs on more versions" },
  "engines-narrowed": {
    change: "The package runs on fewer versions",
    breaks: [ALWAYS, "installs on the versions that it lost"],
  },
  "typescript-lowered": { change: "The declarations work with an older TypeScript" },
  "typescript-raised": {
    change: "The declarations need a newer TypeScript",
    breaks: [ALWAYS, "projects on an older compiler"],
  },
  "lib-lowered": { change: "The declarations no longer need a newer lib" },
  "lib-raised": { change: "The declarations need a newer lib", breaks: [ALWAYS, "projects with an older lib"] },
  "interop-dropped": { change: "The declarations no longer need esModuleInterop" },
  "interop-required": {
    change: "The declarations need esModuleInterop",
    breaks: [ALWAYS, "projects that do not set it"],
  },

  "package-added": { change: "The package is new" },
  "package-removed": { change: "The package is gone", breaks: [ALWAYS, "code that imports it"] },
} as const satisfies Record<string, Rule>;

export type RuleId = keyof typeof RULES;

type Exceptions = { [Id in RuleId]: (typeof RULES)[Id] extends { exceptions: infer Own } ? Own : unknown };

/** The exceptions that a finding of this rule may name. For a union of rules, those that all of them have. */
export type ExceptionOf<Id extends RuleId> = keyof Exceptions[Id] | keyof typeof COMMON_EXCEPTIONS;

export function breaksWhen(rule: RuleId, exception: string | undefined): BreaksWhen {
  const { breaks, exceptions }: Rule = RULES[rule];
  if (exception === undefined) return breaks?.[0] ?? NEVER;
  const common: Record<string, Exception> = COMMON_EXCEPTIONS;
  return (exceptions?.[exception] ?? common[exception]!).when;
}
