/** What one import or export statement says. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { SUPPRESSED } from "../model/nodes.js";
import { mapNodes, narrow, tagsOf as allTagsOf, textOf } from "./syntax.js";

export interface ImportStep {
  specifier: ast.Node;
  /** Empty for the module as a whole. */
  path: string[];
  isRequired: boolean;
  /** The keyword after `import`: `type`, `defer` or `source`. */
  phase?: SyntaxKind | undefined;
  attributes: ast.ImportAttributes | undefined;
}

export interface AliasStep {
  isTypeOnly: boolean;
  tags: readonly string[];
  /** An import from a module, or the local name that it stands for. */
  source: ImportStep | { name: ast.Node };
}

/** The doc tags without a `@ts-ignore`, which is recorded on the imported module instead. */
function tagsOf(node: ast.Node): string[] {
  return allTagsOf(node).filter((tag) => tag !== SUPPRESSED);
}

function fromStatement(statement: ast.Node, path: string[]): ImportStep {
  const { moduleSpecifier, attributes } = statement as ast.ImportDeclaration;
  return { specifier: moduleSpecifier, path, isRequired: false, attributes };
}

function importStep(clause: ast.Node, path: string[], isTypeOnly: boolean = false): AliasStep {
  const phase = (clause as ast.ImportClause).phaseModifier;
  const source = { ...fromStatement(clause.parent, path), phase };
  return { isTypeOnly: isTypeOnly || phase === SyntaxKind.TypeKeyword, tags: [], source };
}

/** Returns undefined for a declaration that is not an alias. */
export function aliasStepOf(declaration: ast.Node): AliasStep | undefined {
  const node = narrow(declaration);
  switch (node.kind) {
    case SyntaxKind.ImportSpecifier:
      return importStep(node.parent.parent, [textOf(node.propertyName ?? node.name)], node.isTypeOnly);
    case SyntaxKind.ImportClause:
      return importStep(node, ["default"]);
    case SyntaxKind.NamespaceImport:
      return importStep(node.parent, []);
    case SyntaxKind.NamespaceExport: {
      const statement = node.parent as ast.ExportDeclaration;
      return { isTypeOnly: statement.isTypeOnly, tags: tagsOf(statement), source: fromStatement(statement, []) };
    }
    case SyntaxKind.ExportSpecifier: {
      const statement = node.parent.parent as ast.ExportDeclaration;
      const name = node.propertyName ?? node.name;
      return {
        isTypeOnly: statement.isTypeOnly || node.isTypeOnly,
        tags: [...tagsOf(statement), ...tagsOf(node)],
        source: statement.moduleSpecifier ? fromStatement(statement, [textOf(name)]) : { name },
      };
    }
    case SyntaxKind.ImportEqualsDeclaration: {
      const reference = narrow(node.moduleReference);
      const source =
        reference.kind === SyntaxKind.ExternalModuleReference
          ? { specifier: reference.expression, path: [], isRequired: true, attributes: undefined }
          : { name: reference };
      return { isTypeOnly: node.isTypeOnly, tags: tagsOf(node), source };
    }
    case SyntaxKind.ExportAssignment:
      return { isTypeOnly: false, tags: tagsOf(node), source: { name: node.expression } };
    default:
      return undefined;
  }
}

/** The aliases that a statement exports, by their exported names. */
export function exportedAliases(statement: ast.Node): [string, ast.Node][] {
  const node = narrow(statement);
  if (node.kind === SyntaxKind.ExportAssignment) return node.isExportEquals ? [] : [["default", node]];
  if (node.kind !== SyntaxKind.ExportDeclaration || node.exportClause?.kind !== SyntaxKind.NamedExports) return [];
  return mapNodes(node.exportClause.elements, (element) => [textOf(element.name), element]);
}

export function importTypeStep(node: ast.ImportTypeNode): ImportStep {
  const argument = narrow(node.argument);
  const specifier = argument.kind === SyntaxKind.LiteralType ? argument.literal : argument;
  return { specifier, path: [], isRequired: true, attributes: node.attributes };
}

export function resolutionModeOf(attributes: ast.ImportAttributes | undefined): string | undefined {
  const pairs = mapNodes(attributes?.attributes, ({ name, value }) => [textOf(name), textOf(value)]);
  return pairs.find(([name]) => name === "resolution-mode")?.[1];
}
