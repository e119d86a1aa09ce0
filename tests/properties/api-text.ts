/** Prints a generated API as declarations on one line. */
import type { Api, Declaration, Member, Signature, Type } from "./apis.js";

function printParameters({ parameters, required, hasRest }: Signature) {
  const printed = parameters.map((type, at) => {
    if (at < required) return `p${at}: ${printType(type)}`;
    return hasRest && at === parameters.length - 1 ? `...p${at}: ${operand(type)}[]` : `p${at}?: ${printType(type)}`;
  });
  return `(${printed.join(", ")})`;
}

const printSignature = (signature: Signature) => `${printParameters(signature)}: ${printType(signature.returns)}`;

function printMember({ name, type, isOptional, isReadonly, isMethod, modifier }: Member) {
  const key = `${name}${isOptional ? "?" : ""}`;
  if (isMethod && type.kind === "function") return `${modifier} ${key}${printSignature(type.signature)};`.trim();
  return [modifier, isReadonly && "readonly", `${key}: ${printType(type)};`].filter(Boolean).join(" ");
}

const printMembers = (members: Member[]) => members.map(printMember).join(" ");

function operand(type: Type) {
  return ["union", "function", "array"].includes(type.kind) ? `(${printType(type)})` : printType(type);
}

export function printType(type: Type): string {
  switch (type.kind) {
    case "plain":
      return type.text;
    case "variable":
      return "T";
    case "union":
      return type.types.map(operand).join(" | ");
    case "array":
      return `${type.isReadonly ? "readonly " : ""}${operand(type.item)}[]`;
    case "tuple":
      return `[${type.items.map(operand).join(", ")}${type.isLastOptional ? "?" : ""}]`;
    case "container": {
      const key = type.name === "Record" ? "string, " : type.name.endsWith("Map") ? `${printType(type.key)}, ` : "";
      return `${type.name}<${key}${printType(type.item)}>`;
    }
    case "function":
      return `${printParameters(type.signature)} => ${printType(type.signature.returns)}`;
    case "object":
      return `{ ${printMembers(type.members)} }`;
    case "reference": {
      const named = type.argument ? `${type.name}<${printType(type.argument)}>` : type.name;
      if (type.wrapper === "Pick" || type.wrapper === "Omit") return `${type.wrapper}<${named}, "${type.key}">`;
      return type.wrapper ? `${type.wrapper}<${named}>` : named;
    }
  }
}

function printDeclaration(one: Declaration) {
  const start = one.isExported ? "export declare" : "declare";
  const head = one.isGeneric
    ? `${one.name}<T${one.constraint ? ` extends ${printType(one.constraint)}` : ""}>`
    : one.name;
  switch (one.kind) {
    case "interface":
      return `${start} interface ${head}${one.base ? ` extends ${one.base}` : ""} { ${printMembers(one.members)} }`;
    case "class": {
      const body = `${one.isNominal ? "private p; " : ""}constructor${printParameters(one.construct)};`;
      return `${start} ${one.isAbstract ? "abstract " : ""}class ${head} { ${body} ${printMembers(one.members)} }`;
    }
    case "alias":
      return `${start} type ${head} = ${printType(one.type)};`;
    case "constant":
      return `${start} const ${head}: ${printType(one.type)};`;
    case "enum":
      return `${start} enum ${head} { ${one.names.map((name) => `${name} = "${name}"`).join(", ")} }`;
    case "function":
      return one.overloads.map((signature) => `${start} function ${head}${printSignature(signature)};`).join(" ");
  }
}

export const printApi = (api: Api) => api.map(printDeclaration).join(" ");
