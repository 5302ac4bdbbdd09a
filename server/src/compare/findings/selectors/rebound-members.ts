// Selectors and keys that nobody touched, and that now mean another member.

import type { NodeContext } from '../../../analysis/analysis';
import { identifiersIn } from '../../../analysis/index/identifiers';
import { structDeclarationOf } from '../../../analysis/struct-types';
import { append, remember } from '../../../base/collections';
import { withinLimits } from '../../../base/limits';
import type { Related } from '../../../diagnostics/rule';
import { REBOUND_MEMBER } from '../../../diagnostics/rules/rebound-member';
import { selectionsOf } from '../../../edits/printing/member-paths';
import type { MemberName } from '../../../edits/safety/member-table';
import { lookupByName } from '../../../edits/safety/member-table';
import { portableTypeKey } from '../../../edits/safety/portable-type-key';
import type { Checker } from '../../../semantics/checker';
import type { Access } from '../../../semantics/expressions/selections';
import { accessAt } from '../../../semantics/expressions/selections';
import type { Selection } from '../../../semantics/members/lookup';
import { lookupRoot } from '../../../semantics/members/lookup';
import { selectionText } from '../../../semantics/members/member-text';
import type { SymbolId } from '../../../semantics/symbol-id';
import { symbolIdOf } from '../../../semantics/symbol-id';
import type { Member } from '../../../semantics/types/types';
import { qualifiedName } from '../../../semantics/types/types';
import type { Ident } from '../../../syntax/ast';
import { placeOf } from '../../../syntax/place';
import type { AffectedType } from '../../changes/affected-types';
import type { MemberEdit } from '../../changes/member-edits';
import { loadAll } from '../../revisions';
import type { ChangeEffect, EffectContext } from '../effect';
import { causeOf, memberLabel, typeLabel } from '../effect';
import { meansAnotherMember } from '../rebinding';
import { filesUsingMember } from '../use-search';
import { isRejected } from './rejected-uses';

/** A name that selects another member than it did. */
export interface Rebinding {
  readonly name: MemberName;
  readonly before: Selection;
  readonly after: Selection;
  readonly cause: MemberEdit | undefined;
}

export function rebindingsOf({ counterparts }: EffectContext, type: AffectedType): Rebinding[] {
  return type.changes.flatMap((name) => {
    if (name.before.kind !== 'found' || name.after.kind !== 'found') return [];
    const [[before], [after]] = [
      selectionsOf(lookupByName(type.before, name)),
      selectionsOf(lookupByName(type.after, name)),
    ];
    if (!before || !after || !meansAnotherMember(counterparts, type, before, after)) return [];
    return [{ name, before, after, cause: causeOf(type, [after, before], name) }];
  });
}

export class SelectorSearch {
  /** By file and name, and then by the id of the receiver's type. Many types of one file share a name. */
  private readonly accesses: Map<string, Map<SymbolId, NodeContext<Ident>[]>> = new Map();
  /** By name and package. */
  private readonly files: Map<string, Promise<string[]>> = new Map();

  constructor(private readonly context: EffectContext) {}

  /** Nothing where no untouched code uses the name. It is `rejected` where the build breaks on that very name. */
  async effectOf(
    type: AffectedType,
    { before, after, cause }: Rebinding,
  ): Promise<ChangeEffect | 'rejected' | undefined> {
    const { member } = after;
    const uses: Related[] = [];
    for (const use of await this.usesOf(type, member)) {
      const outcome = withinLimits(() => this.outcomeOf(use, type));
      if (outcome === 'rejected') return outcome;
      if (outcome === 'rebound')
        uses.push({ place: placeOf(use.node), message: `this now means ${selectionText(after)}` });
    }
    const text = `${member.name} of ${typeLabel(this.context, type)} meant ${memberLabel(before)} and now means ${memberLabel(after)}`;
    return uses.length > 0 ? { code: REBOUND_MEMBER.code, cause, text, uses } : undefined;
  }

  /** The selectors and keys that look the member's name up in the type. */
  async usesOf(type: AffectedType, member: Member): Promise<NodeContext<Ident>[]> {
    const { checker, node } = type.after;
    const id = symbolIdOf(checker, node);
    const key = `${qualifiedName(member)} ${checker.packageOf(node).directory}`;
    const uses: NodeContext<Ident>[] = [];
    for (const path of await remember(this.files, key, () => filesUsingMember(this.context, type, member)))
      uses.push(...((await this.accessesIn(path, member.name)).get(id) ?? []));
    return uses;
  }

  private async accessesIn(path: string, name: string): Promise<Map<SymbolId, NodeContext<Ident>[]>> {
    const known = this.accesses.get(`${name} ${path}`);
    if (known) return known;
    const byType = new Map<SymbolId, NodeContext<Ident>[]>();
    for (const context of await loadAll(this.context.revisions.after, [path])) {
      if (context.checker.program.packageOf(context.file).origin !== 'workspace') continue;
      for (const node of await identifiersIn(context, name)) {
        const id = withinLimits(() => receiverIdOf(context.checker, accessAt(context.checker, node)));
        if (id) append(byType, id, { ...context, node });
      }
    }
    this.accesses.set(`${name} ${path}`, byType);
    return byType;
  }

  /** Nothing for a use that is new, or that means what it did. */
  private outcomeOf(use: NodeContext<Ident>, type: AffectedType): 'rebound' | 'rejected' | undefined {
    const { checker } = use;
    const now = accessAt(checker, use.node);
    // A key stays untouched while its value is edited.
    const written = now?.syntax.kind === 'selector' ? now.syntax : use.node;
    const earlier = this.context.counterparts.nodeBefore({ ...use, node: written });
    const old =
      earlier &&
      accessAt(earlier.checker, earlier.node.kind === 'selector' ? earlier.node.member : earlier.node);
    if (!earlier || now?.lookup.kind !== 'found' || old?.lookup.kind !== 'found') return undefined;
    if (receiverIdOf(earlier.checker, old) !== symbolIdOf(type.before.checker, type.before.node))
      return undefined;
    const [previous, current] = [old.lookup.selection, now.lookup.selection];
    // A method of the type hides nothing from a key.
    if (selectionText(previous) === selectionText(current)) return undefined;
    const isAlike =
      previous.member.kind === current.member.kind &&
      portableTypeKey(earlier.checker, previous.member.type()) ===
        portableTypeKey(checker, current.member.type());
    return !isAlike && isRejected(checker, now, current.member) ? 'rejected' : 'rebound';
  }
}

function receiverIdOf(checker: Checker, access: Access | undefined): SymbolId | undefined {
  const root = access && lookupRoot(checker, access.receiver).root;
  const declaration = root && structDeclarationOf(root);
  return declaration && symbolIdOf(checker, declaration);
}
