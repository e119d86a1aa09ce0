/**
 * Reads the value of a config file from its syntax. Nothing runs: literals are put together through constants, spreads,
 * path helpers and functions that only return something. All else is `UNKNOWN`.
 */
import path from "node:path";
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { mapNodes, nameOf, textOf } from "../../compiler/syntax.js";
import { resolvePath, slashed } from "../../util/files.js";
import { isObject, type JsonObject } from "../package/json.js";

export const UNKNOWN: unique symbol = Symbol("unknown");

/** A function in the config. It gives the value of its `return` expression for these arguments. */
type ConfigFunction = (...values: unknown[]) => unknown;
/** The value of each parameter in scope. */
type ParameterValues = ReadonlyMap<ast.Node, unknown>;

/** Ends the reading of a config whose constants or functions refer to themselves. */
const LIMIT = { depth: 100, nodes: 20_000 };
const MANIFEST = /^(?:\.\/)?package\.json$/;

/** The value of an option that may be written as a function. */
export function resultOf(value: unknown, ...values: unknown[]): unknown {
  return typeof value === "function" ? (value as ConfigFunction)(...values) : value;
}

/** A later object wins. Objects merge key by key, and lists are joined. */
export function merged(values: unknown[]): JsonObject {
  const objects = values.filter(isObject);
  const keys = new Set(objects.flatMap((object) => Object.keys(object)));
  return Object.fromEntries(
    Array.from(keys, (key) => {
      const all = objects.filter((object) => Object.hasOwn(object, key)).map((object) => object[key]);
      return [key, all.every(isObject) ? merged(all) : all.every(Array.isArray) ? all.flat() : all.at(-1)];
    }),
  );
}

function memberOf(object: unknown, key: unknown): unknown {
  if (typeof key !== "string" || !isObject(object)) return UNKNOWN;
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

function joined(parts: unknown[]): unknown {
  return parts.every((part) => typeof part === "string") ? parts.join("") : UNKNOWN;
}

export class ConfigReader {
  /** Some object is spread or merged from a value that is unknown, so it may lack options. */
  hasUnknownParts = false;
  private depth = 0;
  private nodes = 0;

  constructor(
    private readonly file: ast.SourceFile,
    /** The package's folder, in which the bundler runs. */
    private readonly dir: string,
    private readonly manifest: JsonObject,
  ) {}

  exported(): unknown {
    for (const statement of this.file.statements) {
      const { expression } = statement as ast.ExportAssignment;
      if (statement.kind === SyntaxKind.ExportAssignment) return this.valueOf(expression, new Map());
      if (statement.kind === SyntaxKind.FunctionDeclaration && /^export\s+default\b/.test(statement.getText()))
        return this.valueOf(statement, new Map());
      const { left, right } = (expression ?? {}) as Partial<ast.BinaryExpression>;
      if (left?.getText() === "module.exports") return this.valueOf(right, new Map());
    }
    return UNKNOWN;
  }

  /** The value of each object literal that stands in no other, or in a spread. */
  objects(): unknown[] {
    const values: unknown[] = [];
    const visit = (node: ast.Node): void => {
      if (node.kind === SyntaxKind.ObjectLiteralExpression) values.push(this.valueOf(node, new Map()));
      if (node.kind !== SyntaxKind.PropertyAssignment) node.forEachChild(visit);
    };
    visit(this.file);
    return values;
  }

  private valueOf(node: ast.Node | undefined, parameters: ParameterValues): unknown {
    if (node === undefined || this.depth > LIMIT.depth || this.nodes++ > LIMIT.nodes) return UNKNOWN;
    this.depth++;
    const value = this.read(node, parameters);
    this.depth--;
    return value;
  }

  private read(node: ast.Node, parameters: ParameterValues): unknown {
    const valueOf = (inner: ast.Node | undefined): unknown => this.valueOf(inner, parameters);
    switch (node.kind) {
      case SyntaxKind.StringLiteral:
      case SyntaxKind.NoSubstitutionTemplateLiteral:
        return textOf(node);
      case SyntaxKind.TrueKeyword:
      case SyntaxKind.FalseKeyword:
        return node.kind === SyntaxKind.TrueKeyword;
      case SyntaxKind.TemplateExpression: {
        const { head, templateSpans } = node as ast.TemplateExpression;
        const spans = mapNodes(templateSpans, ({ expression, literal }) => [valueOf(expression), literal.text]);
        return joined([head.text, ...spans.flat()]);
      }
      case SyntaxKind.BinaryExpression: {
        const { left, operatorToken, right } = node as ast.BinaryExpression;
        return operatorToken.kind === SyntaxKind.PlusToken ? joined([valueOf(left), valueOf(right)]) : UNKNOWN;
      }
      case SyntaxKind.AsExpression:
      case SyntaxKind.SatisfiesExpression:
      case SyntaxKind.ParenthesizedExpression:
      case SyntaxKind.NonNullExpression:
      case SyntaxKind.TypeAssertionExpression:
      case SyntaxKind.SpreadElement:
        return valueOf((node as ast.AsExpression).expression);
      case SyntaxKind.ArrayLiteralExpression:
        return mapNodes((node as ast.ArrayLiteralExpression).elements, (element) =>
          element.kind === SyntaxKind.SpreadElement ? valueOf(element) : [valueOf(element)],
        ).flat();
      case SyntaxKind.ObjectLiteralExpression:
        return Object.fromEntries(
          mapNodes((node as ast.ObjectLiteralExpression).properties, (one) => this.fieldsOf(one, parameters)).flat(),
        );
      case SyntaxKind.Identifier:
        return this.named(node, parameters);
      case SyntaxKind.PropertyAccessExpression: {
        const { expression, name } = node as ast.PropertyAccessExpression;
        if (expression.kind !== SyntaxKind.MetaProperty) return memberOf(valueOf(expression), name.text);
        return name.text === "dirname" ? resolvePath(this.file.fileName, "..") : this.file.fileName;
      }
      case SyntaxKind.ElementAccessExpression: {
        const { expression, argumentExpression } = node as ast.ElementAccessExpression;
        return memberOf(valueOf(expression), valueOf(argumentExpression));
      }
      case SyntaxKind.ArrowFunction:
      case SyntaxKind.FunctionExpression:
      case SyntaxKind.FunctionDeclaration:
      case SyntaxKind.MethodDeclaration:
        return this.functionOf(node as ast.ArrowFunction, parameters);
      case SyntaxKind.CallExpression:
      case SyntaxKind.NewExpression:
        return this.evaluateCall(node as ast.CallExpression, parameters);
      default:
        return UNKNOWN;
    }
  }

  private fieldsOf(property: ast.Node, parameters: ParameterValues): [string, unknown][] {
    const { name, initializer } = property as ast.PropertyAssignment;
    if (property.kind === SyntaxKind.SpreadAssignment) {
      const spread = this.valueOf((property as ast.SpreadAssignment).expression, parameters);
      this.hasUnknownParts ||= spread === UNKNOWN;
      return isObject(spread) ? Object.entries(spread) : [];
    }
    const key =
      name.kind === SyntaxKind.ComputedPropertyName ? this.valueOf(name.expression, parameters) : textOf(name);
    const written = property.kind === SyntaxKind.ShorthandPropertyAssignment ? name : (initializer ?? property);
    return typeof key === "string" ? [[key, this.valueOf(whenOn(written), parameters)]] : [];
  }

  private functionOf({ body, parameters: declared }: ast.ArrowFunction, outer: ParameterValues): ConfigFunction {
    return (...values) => {
      const returns: (ast.Node | undefined)[] = [];
      const collect = (node: ast.Node): void => {
        if (node.kind === SyntaxKind.ReturnStatement) returns.push((node as ast.ReturnStatement).expression);
        else if (!(node as ast.ArrowFunction).parameters) node.forEachChild(collect);
      };
      if (body?.kind === SyntaxKind.Block) collect(body);
      else returns.push(body);
      const bound = new Map([...outer, ...[...declared].map((one, index) => [one, values[index]] as const)]);
      return returns.length === 1 ? this.valueOf(returns[0], bound) : UNKNOWN;
    };
  }

  /** Looks for the name's declaration in each scope around it. */
  private named(identifier: ast.Node, parameters: ParameterValues): unknown {
    const name = textOf(identifier);
    if (name === "__dirname") return resolvePath(this.file.fileName, "..");
    for (
      let scope: ast.Node | undefined = identifier.parent;
      scope;
      scope = scope.kind === SyntaxKind.SourceFile ? undefined : scope.parent
    ) {
      const { parameters: declared = [], statements = [] } = scope as {
        parameters?: ast.Node[];
        statements?: ast.Node[];
      };
      for (const declaration of [...declared, ...[...statements].flatMap(declarationsIn)]) {
        const { name: pattern, initializer } = declaration as ast.VariableDeclaration;
        const elements = pattern?.kind === SyntaxKind.ObjectBindingPattern ? [...pattern.elements] : [];
        const element = elements.find((one) => nameOf(one) === name);
        if (!element && nameOf(declaration) !== name) continue;
        const whole = parameters.get(declaration) ?? this.declared(declaration, initializer, parameters);
        if (!element) return whole;
        if (element.dotDotDotToken) return UNKNOWN;
        return memberOf(whole, textOf(element.propertyName) || name) ?? this.valueOf(element.initializer, parameters);
      }
    }
    return UNKNOWN;
  }

  private declared(declaration: ast.Node, initializer: ast.Node | undefined, parameters: ParameterValues): unknown {
    if (declaration.kind === SyntaxKind.ImportClause)
      return MANIFEST.test(textOf((declaration.parent as ast.ImportDeclaration).moduleSpecifier))
        ? this.manifest
        : UNKNOWN;
    if (declaration.kind === SyntaxKind.FunctionDeclaration) return this.valueOf(declaration, parameters);
    // A `let` may be assigned anywhere.
    const isVariable =
      declaration.kind === SyntaxKind.VariableDeclaration && /^let\b/.test(declaration.parent.getText());
    return isVariable ? UNKNOWN : this.valueOf(initializer, parameters);
  }

  private evaluateCall({ expression, arguments: written }: ast.CallExpression, parameters: ParameterValues): unknown {
    const isMethod = expression.kind === SyntaxKind.PropertyAccessExpression;
    const name = isMethod ? nameOf(expression) : textOf(expression);
    const own = isMethod ? undefined : this.valueOf(expression, parameters);
    const values = mapNodes(written, (one) => this.valueOf(one, parameters));
    const [first, second] = values;
    if (typeof own === "function") return resultOf(own, ...values);
    if (/^define\w*Config$/.test(name) || name === "parse") return first;
    if (name === "mergeConfig") {
      this.hasUnknownParts ||= values.includes(UNKNOWN);
      return merged(values);
    }
    if (name === "map" && isMethod) {
      const items = this.valueOf((expression as ast.PropertyAccessExpression).expression, parameters);
      return Array.isArray(items) ? items.map((item) => resultOf(first, item)) : UNKNOWN;
    }
    if (name === "cwd") return this.dir;
    if (typeof first !== "string") return UNKNOWN;
    if (name === "require" || name === "readFileSync")
      return resolvePath(this.dir, first) === `${this.dir}/package.json` ? this.manifest : UNKNOWN;
    if (!values.every((value) => typeof value === "string")) return UNKNOWN;
    if (name === "URL") return typeof second === "string" ? resolvePath(second, "..", first) : UNKNOWN;
    if (name === "fileURLToPath") return first;
    if (name === "dirname") return slashed(path.dirname(first));
    if (name === "join") return slashed(path.join(...values));
    return name === "resolve" ? resolvePath(this.dir, ...values) : UNKNOWN;
  }
}

/** An option that a condition only turns off, as in `dts: !watch && { resolve: true }`, counts as on. */
function whenOn(node: ast.Node): ast.Node {
  const { operatorToken, right, whenTrue, whenFalse } = node as Partial<ast.BinaryExpression> &
    Partial<Pick<ast.ConditionalExpression, "whenTrue" | "whenFalse">>;
  const outcomes = operatorToken?.kind === SyntaxKind.AmpersandAmpersandToken ? [right] : [whenTrue, whenFalse];
  const [on, other] = outcomes.filter((one) => one && !/^(?:false|undefined)$/.test(one.getText()));
  return on?.kind === SyntaxKind.ObjectLiteralExpression && !other ? on : node;
}

function declarationsIn(statement: ast.Node): ast.Node[] {
  if (statement.kind === SyntaxKind.VariableStatement)
    return [...(statement as ast.VariableStatement).declarationList.declarations];
  if (statement.kind === SyntaxKind.FunctionDeclaration) return [statement];
  const clause = statement.kind === SyntaxKind.ImportDeclaration && (statement as ast.ImportDeclaration).importClause;
  return clause ? [clause] : [];
}
