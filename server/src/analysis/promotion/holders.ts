// The declarations in which a value with an embedded field can occur.
//
// Such a declaration names the struct, or something whose type is made from it: a type, a variable,
// a field, a function's result. So the search starts at the struct's name, and adds each name whose
// declaration mentions a known one outside a function's body. Nothing else is parsed.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { accessAt } from '../../semantics/expressions/selections';
import { entityOf } from '../../semantics/names';
import { underlying } from '../../semantics/types/declared-types';
import { embeddedName, resolveType } from '../../semantics/types/type-expressions';
import type { Ident, Node, Param, StructType } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import { enclosing, rootOf } from '../../syntax/walk';
import { isUnresolved, unresolvedText } from '../../workspace/program';
import type { Analysis, FileContext } from '../analysis';
import { identifiersIn, offsetsByDeclaration } from '../index/identifiers';
import type { NameVisibility } from '../index/references';
import { qualified } from '../index/type-syntax';
import type { EmbeddedField } from './embedded-field';
import type { SearchScope } from './search-scope';

/** A top-level declaration, in the build that answers for its file. */
export interface DeclarationContext extends FileContext {
  readonly declaration: Declaration;
}

/** A name whose type may be made from the struct. Members of one name in one package are not told apart. */
interface Carrier extends NameVisibility {
  readonly packageIdentity: string;
}

export interface Holders {
  readonly declarations: readonly DeclarationContext[];
  /** Why a file that may hold a value could not be read. */
  readonly unreadable: readonly string[];
}

/** Without a closed scope, `names` pick the declarations: a dependency may pass values on unseen. */
export async function holdersOf(
  embedded: EmbeddedField,
  scope: SearchScope,
  names: ReadonlySet<string>,
): Promise<Holders> {
  const search = new HolderSearch(embedded.context.analysis, scope);
  const { directory } = embedded.field.package;
  if (scope.isClosed) await search.follow(embedded.context, embedded.struct);
  else for (const name of names) await search.addAllWith({ name, directory, isPackageLevel: false });
  const declarations = [...search.found.values()].sort(
    ({ file: a, declaration: first }, { file: b, declaration: second }) =>
      Number(a.path > b.path) - Number(a.path < b.path) || first.start - second.start,
  );
  return { declarations, unreadable: [...search.unreadable] };
}

class HolderSearch {
  readonly found: Map<Declaration, DeclarationContext> = new Map();
  readonly unreadable: Set<string> = new Set();
  private readonly carriers: Map<string, Carrier> = new Map();

  constructor(
    private readonly analysis: Analysis,
    private readonly scope: SearchScope,
  ) {}

  async follow(start: FileContext, struct: StructType): Promise<void> {
    this.addMention(start, struct);
    for (const carrier of this.carriers.values()) {
      for (const context of this.filesUsing(carrier)) {
        if (this.analysis.pacer.isDue) await this.analysis.pacer.yield();
        for (const name of await identifiersIn(context, carrier.name)) {
          if (withinLimits(() => mayMean(context.checker, name, carrier)) ?? true)
            this.addMention(context, name);
        }
        // Broken text may hide a mention.
        for (const declaration of declarationsWith(context.file, carrier.name))
          if (!this.found.has(declaration) && isBroken(declaration)) this.add(context, declaration);
      }
    }
  }

  async addAllWith(name: NameVisibility): Promise<void> {
    for (const context of this.filesUsing(name)) {
      await this.analysis.pacer.yield();
      for (const declaration of declarationsWith(context.file, name.name)) this.add(context, declaration);
    }
  }

  private *filesUsing(name: NameVisibility): Generator<FileContext> {
    for (const path of this.scope.filesUsing(name)) {
      const context = this.analysis.load(path);
      if (isUnresolved(context)) this.unreadable.add(unresolvedText(context));
      else yield context;
    }
  }

  private add({ analysis, checker, file }: FileContext, declaration: Declaration): void {
    if (!this.found.has(declaration)) this.found.set(declaration, { analysis, checker, file, declaration });
  }

  private addMention(context: FileContext, mention: Node): void {
    const { checker } = context;
    const root = rootOf(mention);
    this.add(context, root.declaration);
    for (const declared of namesTypedBy(checker, mention)) {
      const { directory, identity } = checker.packageOf(declared);
      const isPackageLevel = declared.parent === root.content && root.declaration.kind !== 'method';
      const carrier = { name: declared.name, directory, isPackageLevel, packageIdentity: identity };
      const key = `${identity} ${isPackageLevel} ${declared.name}`;
      if (declared.name !== '_' && !this.carriers.has(key)) this.carriers.set(key, carrier);
    }
  }
}

/** The names through which other declarations can get a value of the mentioned type. */
function namesTypedBy(checker: Checker, mention: Node): Ident[] {
  const names: Ident[] = [];
  for (let child = mention, node = mention.parent; node; child = node, node = node.parent) {
    if (node.kind === 'block') return [];
    if (node.kind === 'fieldDecl') {
      const own = node.names.length === 0 ? embeddedName(node.type) : undefined;
      if (!own) return enclosing(node, 'block') ? [] : [...names, ...node.names];
      names.push(own);
    }
    if (node.kind === 'param' && !givesValues(checker, node)) return [];
    if (node.kind === 'methodSpec' || node.kind === 'funcDecl' || node.kind === 'typeSpec')
      return enclosing(node, 'block') ? [] : [...names, node.name];
    if (node.kind === 'valueSpec')
      return enclosing(node, 'block') || (node.type && child !== node.type) ? [] : [...names, ...node.names];
  }
  return names;
}

/** A caller gets nothing out of a receiver or a parameter, except out of the callback of an iterator. */
function givesValues(checker: Checker, param: Param): boolean {
  const { parent } = param;
  if (parent?.kind === 'funcDecl') return parent.receiver !== param;
  if (parent?.kind !== 'funcType' || parent.results.includes(param)) return true;
  const isDeclared = parent.parent?.kind === 'funcDecl' || parent.parent?.kind === 'methodSpec';
  return (
    !isDeclared ||
    withinLimits(() => underlying(checker, resolveType(checker, param.type)).kind) === 'signature'
  );
}

/** A name that cannot be resolved may mean the carrier. */
function mayMean(checker: Checker, name: Ident, { isPackageLevel, packageIdentity }: Carrier): boolean {
  const { parent } = name;
  if (!isPackageLevel) {
    const lookup = accessAt(checker, name)?.lookup;
    if (lookup?.kind === 'found') return lookup.selection.member.package?.identity === packageIdentity;
    return lookup !== undefined;
  }
  const isMember =
    ((parent?.kind === 'fieldDecl' || parent?.kind === 'param') && parent.names.includes(name)) ||
    (parent?.kind === 'methodSpec' && parent.name === name) ||
    (parent?.kind === 'funcDecl' && parent.receiver !== undefined && parent.name === name);
  const entity = isMember ? undefined : entityOf(checker, qualified(name));
  if (!entity || entity.kind === 'package' || entity.kind === 'predeclared') return false;
  if (entity.kind === 'unknown') return true;
  const declared =
    entity.kind === 'typeName'
      ? entity.spec
      : entity.kind === 'function'
        ? entity.declaration
        : entity.identifier.parent;
  return declared?.parent?.kind === 'root' && checker.packageOf(declared).identity === packageIdentity;
}

export function declarationsWith(file: SourceFile, word: string): Declaration[] {
  return [...offsetsByDeclaration(file, word).keys()];
}

/** Whether it has a syntax error, or lies past a limit. */
export function isBroken(declaration: Declaration): boolean {
  return withinLimits(() => declaration.file.parse(declaration).repaired) ?? true;
}
