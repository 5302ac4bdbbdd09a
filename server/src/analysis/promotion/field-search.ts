// The selectors and keys that pass through an embedded field.

import { basename } from 'node:path';
import { LimitExceeded, refusalOr } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import type { Access } from '../../semantics/expressions/selections';
import { accessAt } from '../../semantics/expressions/selections';
import type { Lookup, Selection } from '../../semantics/members/lookup';
import type { Node, Root } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import { rootOf, walk } from '../../syntax/walk';
import { isUnresolved } from '../../workspace/program';
import type { FileContext, NodeContext } from '../analysis';
import { EmbeddedField, promotedNames } from './embedded-field';
import type { DeclarationContext, Holders } from './holders';
import { holdersOf } from './holders';
import { SearchScope } from './search-scope';

/** A selector or a key, with what it selects. */
export interface MemberUse extends FileContext {
  readonly access: Access;
  readonly selection: Selection;
}

/** Where the uses of an embedded field can be, and under which names. */
export class FieldSearch {
  private constructor(
    readonly embedded: EmbeddedField,
    readonly scope: SearchScope,
    readonly holders: Holders,
    /** The field, and each declaration of it for another build. */
    readonly variants: readonly EmbeddedField[],
    /** The names that it may promote in any build. */
    readonly names: ReadonlySet<string>,
  ) {}

  /** An edit must also know the uses in dependencies that import the project. */
  static async start(embedded: EmbeddedField, { withDependencies = false } = {}): Promise<FieldSearch> {
    const scope = await SearchScope.around(embedded.context, withDependencies);
    const variants = [embedded, ...variantsOf(embedded)];
    const names = new Set(
      variants.flatMap(({ context, field }) => [...promotedNames(context, field.type())]),
    );
    return new FieldSearch(embedded, scope, await holdersOf(embedded, scope, names), variants, names);
  }

  /** The selectors and keys that pass through the field without naming it, in the order of their places. */
  async references(): Promise<MemberUse[]> {
    const found: MemberUse[] = [];
    await visitDeclarations(this.holders.declarations, (node, context) => {
      const use = this.referenceAt(context, node);
      if (use) found.push(use);
    });
    return found.sort((a, b) =>
      a.file === b.file ? a.access.name.start - b.access.name.start : a.file.path < b.file.path ? -1 : 1,
    );
  }

  referenceAt(context: FileContext, node: Node): MemberUse | undefined {
    const access = accessNamed(context.checker, node, this.names);
    const selection = access && selectionOf(access.lookup);
    return access && selection && this.embedded.liesOn(context.checker, selection.path)
      ? { ...context, access, selection }
      : undefined;
  }
}

const NODES_PER_SLICE = 200;

/** Visits the nodes of each declaration, but for names and basic literals. Gives those that lie past a limit. */
export async function visitDeclarations(
  declarations: readonly DeclarationContext[],
  visitor: (node: Node, context: DeclarationContext) => void,
  onProgress?: (done: number, total: number) => void,
): Promise<Map<Declaration, LimitExceeded>> {
  const skipped = new Map<Declaration, LimitExceeded>();
  for (const [done, context] of declarations.entries()) {
    const {
      file,
      declaration,
      analysis: { pacer },
    } = context;
    const nodes: Node[] = [];
    const attempt = (work: () => void): void => {
      const outcome = refusalOr(work);
      if (outcome instanceof LimitExceeded) skipped.set(declaration, outcome);
    };
    await pacer.yield();
    onProgress?.(done, declarations.length);
    attempt(() =>
      walk(file.parse(declaration), (node) => {
        if (node.kind !== 'ident' && node.kind !== 'basicLit') nodes.push(node);
      }),
    );
    for (const [index, node] of nodes.entries()) {
      if (index % NODES_PER_SLICE === NODES_PER_SLICE - 1) await pacer.yield();
      attempt(() => visitor(node, context));
    }
  }
  return skipped;
}

/** The access that a selector or a key makes, if it is to one of these names. */
export function accessNamed(checker: Checker, node: Node, names: ReadonlySet<string>): Access | undefined {
  const name = node.kind === 'selector' ? node.member : node.kind === 'keyValue' ? node.key : undefined;
  return name?.kind === 'ident' && names.has(name.name) ? accessAt(checker, name) : undefined;
}

/** What a lookup selects if the code compiles. */
export function selectionOf(lookup: Lookup): Selection | undefined {
  if (lookup.kind === 'incomplete') return lookup.unlessClashing;
  return lookup.kind === 'found' ? lookup.selection : undefined;
}

/** The versions that only other builds take of the top-level declaration around a node. */
export function twinsOf({ analysis, checker, file, node }: NodeContext): NodeContext<Root>[] {
  const {
    names: [name = '_'],
    receiver,
  } = rootOf(node).declaration;
  const { goBuild, plusBuild } = file.header;
  const mayBeConstrained = goBuild !== undefined || plusBuild.length > 0 || basename(file.path).includes('_');
  if (name === '_' || name === 'init' || !mayBeConstrained) return [];
  const pkg = checker.program.packageOf(file);
  const isTwin = (other: Declaration): boolean => other.names[0] === name && other.receiver === receiver;
  const taken = new Set(pkg.files);
  return pkg.filesOfAllBuilds
    .filter((each) => !taken.has(each) && each.text.includes(name) && each.declarations.some(isTwin))
    .flatMap(({ path }) => {
      const other = analysis.load(path);
      if (isUnresolved(other)) return [];
      return other.file.declarations
        .filter(isTwin)
        .map((each) => ({ ...other, node: other.file.parse(each) }));
    });
}

function variantsOf(embedded: EmbeddedField): EmbeddedField[] {
  const variants: EmbeddedField[] = [];
  for (const twin of twinsOf({ ...embedded.context, node: embedded.struct })) {
    walk(twin.node, (node) => {
      const other = node.kind === 'fieldDecl' ? EmbeddedField.of(twin, node) : undefined;
      if (other && embedded.is(twin.checker, other.field)) variants.push(other);
    });
  }
  return variants;
}
