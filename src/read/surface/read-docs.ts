/** Reads doc comments, and finds what their links name. Only a bundle needs them. */
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import { batch } from "../../compiler/batch.js";
import type { LoadedProgram } from "../../compiler/programs.js";
import { containerOf, isAboutFile } from "../../compiler/syntax.js";
import { isLocal, type Locals, Meaning, type Target } from "../../model/api.js";
import type { DocComment, DocLink } from "../../model/nodes.js";
import { append, getOrCreate } from "../../util/collections.js";
import { docText, tagsIn, triviaCommentsOf } from "../../util/comments.js";
import type { CompilerSymbol } from "./compiler-symbols.js";

const LINK =
  /(?<=\{@link(?:code|plain)?\s+|@see\s+)(?=([$_\p{ID_Start}][$\p{ID_Continue}]*(?:\.[$\p{ID_Continue}]+)*))\1(?!:\/\/)/gu;

const ANY_NAME = SymbolFlags.Type | SymbolFlags.Value | SymbolFlags.Namespace | SymbolFlags.Alias;

/** As in the compiler, only the last doc comment before a node counts. */
function docOf(node: ast.Node): DocComment | undefined {
  // A node that the checker made up has no text.
  if (node.pos < 0 || !node.jsDoc?.length) return undefined;
  const written = triviaCommentsOf(node.getSourceFile().text, node.pos).findLast((one) => /^\/\*\*[^/]/.test(one));
  if (written === undefined || isAboutFile(node, tagsIn(written))) return undefined;
  const text = docText(written);
  const links = /@link|@see/.test(text) ? [...text.matchAll(LINK)] : [];
  return { text, links: links.map(({ index, 0: name }) => ({ position: index, path: name.split(".") })) };
}

export class DocReader {
  /** The links that wait for the checker, by the file or namespace around them and by their first name. */
  private readonly open = new Map<ast.Node, Map<string, DocLink[]>>();

  /** Adds the comment's links to `links`. One that names a parameter or type parameter stays as it is written. */
  read(node: ast.Node, locals: Locals | undefined, links: DocLink[]): DocComment | undefined {
    const doc = docOf(node);
    if (!doc?.links.length) return doc;
    const byName = getOrCreate(this.open, containerOf(node), () => new Map<string, DocLink[]>());
    const isBound = (name: string): boolean => isLocal(locals, name, Meaning.All) || bindsItself(node, name);
    for (const link of doc.links.filter(({ path }) => !isBound(path[0]!))) {
      append(byName, link.path[0]!, link);
      links.push(link);
    }
    return doc;
  }

  ofBlocks(blocks: ast.Node[]): DocComment[] {
    return blocks.flatMap((block) => docOf(block) ?? []);
  }

  /** Editors do not show the comment of a whole export list for each of its names. */
  ofAlias(declaration: ast.Node): DocComment | undefined {
    return docOf(declaration.kind === SyntaxKind.NamespaceExport ? declaration.parent : declaration);
  }

  /** To be called last, so that a link never adds a declaration to the API. */
  resolveLinks(
    { api, checker }: LoadedProgram,
    targetOf: (head: CompilerSymbol, path: string[]) => Target | undefined,
  ): void {
    const questions = [...this.open].flatMap(([container, byName]) =>
      Array.from(byName, ([name, links]) => ({ container, name, links })),
    );
    const heads = batch(api, questions, ({ name, container }) => checker.resolveName.gen(name, ANY_NAME, container));
    questions.forEach(({ links }, index) => {
      const head = heads[index];
      if (head?.declarations.length) for (const link of links) link.target = targetOf(head, link.path.slice(1));
    });
  }
}

function bindsItself(node: ast.Node, name: string): boolean {
  const { typeParameters = [], parameters = [] } = node as {
    typeParameters?: Iterable<ast.TypeParameterDeclaration>;
    parameters?: Iterable<ast.ParameterDeclaration>;
  };
  return [...typeParameters, ...parameters].some((one) => (one.name as ast.Identifier).text === name);
}
