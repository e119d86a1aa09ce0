/** Every kind of finding. An id is the rule's name in code, config, docs and output, and never changes. */
import { Direction, type Directions, SUPPLIED_OR_ASSIGNED } from "./variance/direction.js";

export interface Rule {
  /** What happened, as the start of a sentence. */
  change: string;
  /** The flows under which it is major, and the consumer code that it then breaks. */
  breaks?: [Directions, string];
  /** Its bump when it breaks no one. The default is minor. */
  otherwise?: "patch";
}

const ALWAYS: Directions = -1;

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

  "type-widened": { change: "The type allows more", breaks: [Direction.Out, "code that receives it"] },
  "type-narrowed": { change: "The type allows less", breaks: [SUPPLIED_OR_ASSIGNED, "code that supplies it"] },
  "type-changed": {
    change: "The type is a different one",
    breaks: [Direction.Out | SUPPLIED_OR_ASSIGNED, "code that uses it"],
  },
  "any-removed": {
    change: "The type is no longer any",
    breaks: [Direction.Out | SUPPLIED_OR_ASSIGNED, "code that used it unchecked"],
  },
  "type-erased": {
    change: "The type no longer says what it holds",
    breaks: [Direction.Out | SUPPLIED_OR_ASSIGNED, "callbacks that took their parameter types from it"],
  },
  "predicate-changed": {
    change: "The function narrows its argument differently",
    breaks: [Direction.Both, "code that relies on the narrowing or writes such a function"],
  },
  "constant-changed": { change: "The constant has another value", otherwise: "patch" },

  "member-added": {
    change: "The member is new",
    breaks: [Direction.KeysOut | Direction.DeeplyWhollyIn, "code that covers every key of the type"],
  },
  "required-member-added": {
    change: "The member is new and required",
    breaks: [Direction.In | Direction.KeysIn | Direction.KeysOut, "code that builds or implements the type"],
  },
  "member-removed": { change: "The member is gone", breaks: [ALWAYS, "code that reads, sets or calls it"] },
  "member-made-optional": { change: "The member is now optional", breaks: [Direction.Out, "code that reads it"] },
  "member-made-required": { change: "The member is now required", breaks: [Direction.In, "code that leaves it out"] },
  "readonly-added": { change: "It is now read-only", breaks: [Direction.Out, "code that writes to it"] },
  "readonly-removed": {
    change: "It is no longer read-only",
    breaks: [Direction.In, "code that supplies a read-only array"],
  },
  "index-signature-added": {
    change: "The index signature is new",
    breaks: [Direction.In, "code that supplies a value of an interface or class type"],
  },
  "base-added": {
    change: "The type has a new base",
    breaks: [Direction.In, "code that builds or implements the type"],
  },
  "base-removed": { change: "The type lost a base", breaks: [ALWAYS, "code that uses it as that base"] },

  "optional-parameter-added": { change: "The parameter is new and optional" },
  "required-parameter-added": {
    change: "The parameter is new and required",
    breaks: [Direction.Out, "existing calls"],
  },
  "parameter-removed": { change: "The parameter is gone", breaks: [Direction.Both, "code that passes or receives it"] },
  "parameter-made-optional": {
    change: "The parameter is now optional",
    breaks: [Direction.In, "callbacks and implementations that expect it"],
  },
  "parameter-made-required": {
    change: "The parameter is now required",
    breaks: [Direction.Out, "calls that leave it out"],
  },
  "overload-added": { change: "The overload is new", breaks: [Direction.In, "code that implements the function"] },
  "overload-removed": { change: "The overload is gone", breaks: [Direction.Out, "calls that matched it"] },
  "overload-shadowed": {
    change: "An earlier overload now takes some of this one's calls and returns another type",
    breaks: [Direction.Out, "those calls"],
  },

  "type-parameter-added": {
    change: "The type parameter is new",
    breaks: [Direction.Out, "code that gives type arguments"],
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
  "const-modifier-changed": {
    change: "The type parameter infers literal and read-only types differently",
    breaks: [Direction.Out, "code that relies on the inferred type"],
  },

  "abstract-added": { change: "It is now abstract", breaks: [ALWAYS, "code that constructs or extends the class"] },
  "abstract-removed": { change: "It is no longer abstract" },
  "visibility-reduced": { change: "It is less visible", breaks: [ALWAYS, "code that used it from outside"] },
  "visibility-increased": {
    change: "It is more visible",
    breaks: [Direction.In, "subclasses that override it as protected"],
  },
  "member-kind-changed": {
    change: "The member changed between field, accessor and method",
    breaks: [ALWAYS, "subclasses that override it"],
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
  "enum-value-changed": { change: "The enum member has another value", breaks: [ALWAYS, "stored and inlined values"] },
  "enum-made-const": { change: "The enum is now const", breaks: [ALWAYS, "code that uses it as an object"] },
  "enum-made-regular": { change: "The enum is no longer const" },

  deprecated: { change: "It is now deprecated" },
  "stability-reduced": {
    change: "A stable API is now marked unstable or sealed",
    breaks: [ALWAYS, "the promise to code that relies on it"],
  },
  "stability-increased": { change: "It is no longer marked unstable or sealed" },

  "declaration-kind-changed": {
    change: "The type changed between alias and interface",
    breaks: [ALWAYS, "code that augments it or relies on its implicit index signature"],
    otherwise: "patch",
  },
  respelled: { change: "It is written differently and means the same", otherwise: "patch" },

  "package-added": { change: "The package is new" },
  "package-removed": { change: "The package is gone", breaks: [ALWAYS, "code that imports it"] },
} as const satisfies Record<string, Rule>;

export type RuleId = keyof typeof RULES;
