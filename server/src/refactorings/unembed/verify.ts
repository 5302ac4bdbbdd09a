// The last guard: compares the workspace with itself after the edit, and refuses where anything means something else.

import type { Analysis, NodeContext } from '../../analysis/analysis';
import type { TypeDeclaration } from '../../analysis/index/all-embedders';
import { typeOfDeclaration } from '../../analysis/index/all-embedders';
import type { MemberUse } from '../../analysis/promotion/field-search';
import { accessNamed, visitDeclarations } from '../../analysis/promotion/field-search';
import { declarationsWith } from '../../analysis/promotion/holders';
import { structDeclarationOf } from '../../analysis/struct-types';
import { append, remember } from '../../base/collections';
import { Refusal } from '../../edits/refusal';
import type { TypeChange } from '../../edits/safety/member-changes';
import { compareTypes } from '../../edits/safety/member-changes';
import type { MemberChange } from '../../edits/safety/member-table';
import { memberName } from '../../edits/safety/member-table';
import type { TypeInBuild } from '../../edits/safety/type-builds';
import type { Checker } from '../../semantics/checker';
import { embeddingRoot } from '../../semantics/expressions/embedding-root';
import { embeddingKey } from '../../semantics/members/embedding';
import { ownMembers } from '../../semantics/members/lookup';
import { selectionText } from '../../semantics/members/member-text';
import type { SymbolId } from '../../semantics/symbol-id';
import { memberSymbolId } from '../../semantics/symbol-id';
import type { Type } from '../../semantics/types/types';
import { dereference, pointerTo } from '../../semantics/types/types';
import { isUnresolved, unresolvedText } from '../../workspace/program';
import type { Demand } from './methods/demand';
import { isMet } from './methods/demand';
import { PlacedRefusal } from './request';
import type { Renaming } from './rewrite/spelling';
import type { Survey } from './survey';
import { declarationPlace } from './survey';

export interface Verification {
  readonly renaming: Renaming;
  readonly survey: Survey;
  readonly demands: readonly Demand[];
  readonly forwarded: ReadonlySet<string>;
  readonly dropped: ReadonlySet<string>;
  /** The names whose meaning may change. */
  readonly names: ReadonlySet<string>;
}

/** Throws a `Refusal`. */
export async function verify(verification: Verification, after: Analysis): Promise<void> {
  await verifyTypes(verification, after);
  await verifyUses(verification, after);
}

async function verifyTypes(verification: Verification, after: Analysis): Promise<void> {
  const { renaming, survey, demands, names } = verification;
  const { embedded } = renaming;
  const wanted = [...names].map((name) => memberName(name, embedded.field.package));
  const contested = survey.types.filter((declared) => hasRivals(verification, declared));
  const { types, missing } = await compareTypes(embedded.context, contested, after, wanted);
  if (missing[0]) throw new Refusal(unresolvedText(missing[0]));
  const changesByType = new Map<string, TypeChange[]>();
  for (const change of types) append(changesByType, declarationPlace(change.before.node), change);
  const changesOf = (checker: Checker, type: Type): TypeChange[] => {
    const declared = structDeclarationOf(embeddingRoot(checker, type) ?? type);
    return (declared && changesByType.get(declarationPlace(declared))) ?? [];
  };
  for (const { checker, access, selection } of survey.otherUses) {
    const { name } = access.name;
    const isHidden = ({ name: changed, before }: MemberChange): boolean =>
      changed === name &&
      before.kind === 'found' &&
      before.member.id === memberSymbolId(checker, selection.member);
    if (changesOf(checker, access.receiver).some(({ members }) => members.some(isHidden)))
      throw new PlacedRefusal(
        access.name,
        `the name ${name} is taken: it would no longer select ${selectionText(selection)}`,
      );
  }
  for (const demand of demands)
    for (const change of changesOf(demand.checker, demand.type)) verifyDemand(verification, change, demand);
}

/** Without a second member of one of the names, no hidden member can become visible, and none can be hidden. */
function hasRivals(
  { renaming: { embedded }, names }: Verification,
  { checker, node }: NodeContext<TypeDeclaration>,
): boolean {
  const pending = [typeOfDeclaration(checker, node)];
  const seen = new Set<Type | number>();
  for (const type of pending) {
    if (seen.size === seen.add(embeddingKey(checker, type)).size) continue;
    for (const { member } of ownMembers(checker, type).members) {
      if (embedded.is(checker, member)) continue;
      if (names.has(member.name)) return true;
      if (member.kind === 'field' && member.embedded) pending.push(dereference(member.type()));
    }
  }
  return false;
}

function verifyDemand({ forwarded, dropped }: Verification, change: TypeChange, demand: Demand): void {
  const { type, methods, isStatic, at, purpose } = demand;
  if (!isStatic && methods.some(({ name }) => dropped.has(name))) return;
  const members = change.members.filter((member) => methods.some(({ name }) => name === member.name));
  const isMetIn = (build: TypeInBuild): boolean =>
    isMet({
      ...demand,
      checker: build.checker,
      type: type.kind === 'pointer' ? pointerTo(build.type) : build.type,
    });
  if (isMetIn(change.before)) {
    const broken = members.find((member) => !forwarded.has(member.name) || !endsAtForwarder(member));
    if (broken)
      throw new PlacedRefusal(
        at,
        `${broken.name} is needed ${purpose}, and would mean something else on ${change.name}`,
      );
  } else if (!isStatic && isMetIn(change.after)) {
    const gained = members.flatMap(({ name, after }) =>
      after.kind === 'found' ? [[...after.member.path, name].join('.')] : [],
    );
    throw new PlacedRefusal(
      at,
      `${change.name} would gain ${gained.join(', ')}, which is looked for ${purpose}`,
    );
  }
}

/** A forwarder lies beside the field, so the path to it is a prefix of the old one. */
function endsAtForwarder({ before, after }: MemberChange): boolean {
  if (before.kind !== 'found' || after.kind !== 'found' || after.member.kind !== 'method') return false;
  const { path } = after.member;
  return (
    path.length < before.member.path.length && path.every((step, index) => step === before.member.path[index])
  );
}

/** Looks up again the names of one file for each path through the field. The other files are rewritten alike. */
async function verifyUses(
  { renaming: { embedded }, survey, names }: Verification,
  after: Analysis,
): Promise<void> {
  const samples = new Map<string, string>();
  const byFile = new Map<string, MemberUse[]>();
  for (const use of survey.uses) {
    const { analysis, checker, file, access, selection } = use;
    const usual = analysis.load(file.path);
    if (isUnresolved(usual) || usual.checker !== checker || embedded.is(checker, selection.member)) continue;
    remember(samples, `${access.syntax.kind} ${selectionText(selection)}`, () => file.path);
    append(byFile, file.path, use);
  }
  for (const path of new Set(samples.values())) {
    const context = after.load(path);
    if (isUnresolved(context)) throw new Refusal(unresolvedText(context));
    const { checker, file } = context;
    const selected: SymbolId[] = [];
    const declarations = new Set([...names].flatMap((name) => declarationsWith(file, name)));
    await visitDeclarations(
      [...declarations].map((declaration) => ({ ...context, declaration })),
      (node) => {
        const lookup = accessNamed(checker, node, names)?.lookup;
        if (lookup?.kind === 'found') selected.push(memberSymbolId(checker, lookup.selection.member));
      },
    );
    for (const { checker: earlier, access, selection } of byFile.get(path) ?? []) {
      const index = selected.indexOf(memberSymbolId(earlier, selection.member));
      if (index < 0) throw new PlacedRefusal(access.name, `${access.name.name} would select something else`);
      selected.splice(index, 1);
    }
  }
}
