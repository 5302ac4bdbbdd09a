// Turns what was decided into the edits of every file.

import type { FileContext } from '../../analysis/analysis';
import type { FieldSearch, MemberUse } from '../../analysis/promotion/field-search';
import { isBroken } from '../../analysis/promotion/holders';
import { remember } from '../../base/collections';
import { spanOf } from '../../base/span';
import { syntaxError } from '../../edits/safety/intact';
import { ownProtectionOf } from '../../edits/safety/protected-files';
import type { FileEdit, SourceChange } from '../../edits/source-change';
import { tagOf } from '../../semantics/types/identity';
import type { CompositeLit, Node } from '../../syntax/ast';
import { placeOf } from '../../syntax/place';
import { rootOf, textOf } from '../../syntax/walk';
import { forwarderEdit } from '../methods/forward-method';
import { readsCaller } from '../methods/stack-frames';
import type { ForwarderOwner } from './methods/forwarders';
import { chooseForwarders } from './methods/forwarders';
import type { BehaviourChange } from './request';
import { PlacedRefusal, refusingAt } from './request';
import type { FieldEdit } from './rewrite/field-edit';
import { fieldEdit } from './rewrite/field-edit';
import { FileDraft } from './rewrite/file-draft';
import { keyGroup, reordersValues } from './rewrite/key-groups';
import { selectorEdit } from './rewrite/selector-edits';
import type { Renaming, Step } from './rewrite/spelling';
import { stepsFor } from './rewrite/spelling';
import { declarationPlace } from './survey';

export class ChangeBuilder {
  readonly effects: BehaviourChange[] = [];
  private readonly rewrites: Map<string, FileDraft> = new Map();
  private readonly fields: Map<string, FieldEdit> = new Map();
  /** By place, the names that are written there. A selector that builds share comes once for each. */
  private readonly written: Map<string, string> = new Map();

  constructor(
    private readonly renaming: Renaming,
    private readonly search: FieldSearch,
  ) {}

  /** The tag is for the declaration that was asked about. Those of other builds get it if they had the same. */
  nameField(tag: string | undefined): void {
    const { embedded, name } = this.renaming;
    for (const { context, field } of this.search.variants) {
      if (tag !== undefined && tagOf(field) !== tagOf(embedded.field))
        throw new PlacedRefusal(field.identifier, 'the field has another tag in this build');
      if (isBroken(rootOf(field.identifier).declaration))
        throw new PlacedRefusal(field.identifier, syntaxError().message);
      this.rewriteOf(context, field.identifier);
      this.fields.set(context.file.path, fieldEdit(field.declaration, name, tag));
    }
  }

  async rewriteUses(uses: readonly MemberUse[]): Promise<void> {
    const nested = new Map<CompositeLit, { use: MemberUse; step: Step; keys: Node[] }>();
    for (const use of uses) {
      if (use.analysis.pacer.isDue) await use.analysis.pacer.yield();
      const { syntax, name } = use.access;
      const steps = refusingAt(name, () => stepsFor(this.renaming, use));
      const text = steps.map((step) => step.name).join('.');
      const earlier = this.written.get(declarationPlace(name));
      if (earlier !== undefined && earlier !== text)
        throw new PlacedRefusal(name, `${name.name} is reached by another way in another build`);
      this.written.set(declarationPlace(name), text);
      if (earlier !== undefined || text === name.name) continue;

      const rewrite = this.rewriteOf(use, name);
      const [step, member, further] = steps;
      if (syntax.kind === 'selector')
        rewrite.replace(
          syntax,
          refusingAt(name, () => selectorEdit(rewrite.imports, use, syntax, steps)),
        );
      else if (!member) rewrite.replace(syntax, { ...spanOf(name), text });
      else if (
        step &&
        !further &&
        syntax.parent?.kind === 'compositeLit' &&
        this.renaming.embedded.is(use.checker, step.member)
      )
        remember(nested, syntax.parent, () => ({ use, step, keys: [] })).keys.push(syntax);
      else
        throw new PlacedRefusal(
          name,
          `the name ${this.renaming.name} is taken in this literal; expand it first`,
        );
    }
    for (const [literal, { use, step, keys }] of nested) {
      const { imports, groups } = this.rewriteOf(use, literal);
      const group = refusingAt(literal, () => keyGroup(imports, literal, keys, step));
      groups.push(group);
      if (refusingAt(literal, () => reordersValues(use.checker, literal, group)))
        this.effects.push({ text: 'changes the order of evaluation', place: placeOf(literal) });
    }
  }

  async forward(owners: readonly ForwarderOwner[]): Promise<void> {
    for (const owner of owners) {
      const { checker, node } = owner;
      const forwarders = await chooseForwarders(this.renaming, owner);
      const rewrite = this.rewriteOf(owner, node.name);
      rewrite.insert(
        refusingAt(node.name, () => forwarderEdit(rewrite.imports, node, forwarders, this.renaming.name)),
      );
      for (const { member } of forwarders.map(({ selection }) => selection)) {
        if (member.kind === 'method' && readsCaller(checker, member))
          this.effects.push({
            text: `makes the forwarder the caller that ${member.name} sees`,
            place: placeOf(node.name),
          });
      }
    }
  }

  async finish(): Promise<SourceChange> {
    const change: FileEdit[] = [];
    for (const [path, rewrite] of this.rewrites) {
      await rewrite.context.analysis.pacer.yield();
      change.push(refusingAt(rewrite.cause, () => rewrite.finish(this.fields.get(path))));
    }
    return change.sort((a, b) => (a.file.path < b.file.path ? -1 : 1));
  }

  /** Refuses for a file that may not change. */
  private rewriteOf(context: FileContext, cause: Node): FileDraft {
    const { analysis, file } = context;
    return remember(this.rewrites, file.path, () => {
      const protection =
        ownProtectionOf(analysis.snapshot, file.path) ??
        (this.search.scope.dependencies.has(file.path) ? 'the file belongs to a dependency' : undefined);
      if (protection)
        throw new PlacedRefusal(cause, `${textOf(cause)} would have to change, and ${protection}`);
      return new FileDraft(context, cause);
    });
  }
}
