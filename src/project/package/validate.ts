/** Checks a value against the few keywords that the config's schema uses. */
import { suggest } from "../../util/suggest.js";
import { quote } from "../../util/text.js";
import { isObject } from "./json.js";
import type { Schema } from "./schema.js";

export interface SchemaError {
  path: (string | number)[];
  message: string;
}

function typeOf(value: unknown): string {
  return value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
}

export function* validate(value: unknown, schema: Schema, path: SchemaError["path"] = []): Generator<SchemaError> {
  const name = path.length === 0 ? "The config" : quote(path.join("."));
  const types: string[] = [schema.type ?? (schema.enum ? "string" : [])].flat();
  if (types.length > 0 && !types.includes(typeOf(value))) {
    yield { path, message: `${name} must be of type ${types.join(" or ")}, and is ${typeOf(value)}. Correct it.` };
  } else if (typeof value === "string") {
    if (schema.enum && !schema.enum.includes(value)) {
      yield { path, message: `${quote(value)} is not allowed in ${name}. ${suggest(value, schema.enum)}` };
    } else if (schema.pattern && !new RegExp(schema.pattern).test(value)) {
      const expected = schema.pattern === "\\S" ? "text that is not empty" : schema.description;
      yield { path, message: `${quote(value)} is not allowed in ${name}. Write ${expected}.` };
    }
  } else if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) yield* validate(item, schema.items ?? {}, [...path, index]);
  } else if (isObject(value)) {
    const properties = schema.properties ?? {};
    for (const [key, item] of Object.entries(value)) {
      const inner = Object.hasOwn(properties, key) ? properties[key] : schema.additionalProperties;
      if (inner === false) {
        const known = Object.keys(properties).filter((one) => one !== "$schema");
        yield { path: [...path, key], message: `${quote(key)} is not a setting. ${suggest(key, known)}` };
      }
      for (const { message } of validate(key, schema.propertyNames ?? {}, path))
        yield { path: [...path, key], message };
      if (item !== undefined) yield* validate(item, inner || {}, [...path, key]);
    }
    for (const key of schema.required ?? [])
      if (!Object.hasOwn(value, key)) yield { path, message: `${name} has no "${key}". Add it.` };
  }
}
