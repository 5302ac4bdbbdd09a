// The one way in which methods are added to a type: with their receivers chosen, and every embedder and build checked.

import { basename } from 'node:path';
import type { FileContext } from '../../analysis/analysis';
import type { Action } from '../../edits/action';
import { Imports } from '../../edits/imports/imports';
import { selectionsOf } from '../../edits/printing/member-paths';
import { attemptAsync, placeText, Refusal } from '../../edits/refusal';
import { syntaxError } from '../../edits/safety/intact';
import type { MemberName, Resolution } from '../../edits/safety/member-table';
import { memberName, resolveMember } from '../../edits/safety/member-table';
import { declarationsElsewhere } from '../../edits/safety/other-builds';
import type { TypeInBuild } from '../../edits/safety/type-builds';
import { buildsOfType } from '../../edits/safety/type-builds';
import type { SourceChange } from '../../edits/source-change';
import { changeOf } from '../../edits/source-change';
import { isInMethodSet, lookupMember } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import { declaredType } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Named } from '../../semantics/types/types';
import type { TypeSpec } from '../../syntax/ast';
import { enumeration } from '../enumeration';
import { embedderEffects } from './embedder-effects';
import { methodEdit } from './placement';
import { copiedState, holdsLock, usualReceiver } from './receiver';
import { valueMethodUses } from './value-method-uses';

export interface MethodDraft {
  readonly name: string;
  /** The receivers with which it works. */
  readonly receiver: 'pointer' | 'value' | 'either';
  /** Clauses for the title, about what else it may change. */
  readonly warnings?: readonly string[];
  /** The whole declaration. May throw a `Refusal`. */
  lines(imports: Imports, isPointer: boolean): string[];
}

interface ReceiverChoice {
  /** For the methods that work with either receiver. */
  readonly isPointer: boolean;
  readonly warnings: readonly string[];
}

const LISTED_NAMES = 3;

/**
 * One action that adds all the methods to the file of `context`, or its refusal. Where the receiver that
 * the type's own methods suggest has a drawback, a second action has the other. None is `safe`.
 */
export async function methodActions(
  context: FileContext,
  spec: TypeSpec,
  title: string,
  drafts: () => readonly MethodDraft[],
): Promise<Action[]> {
  const { checker, file } = context;
  const actions = await attemptAsync(async () => {
    const type = receiverType(context, spec);
    const methods = drafts();
    const names = methods.map(({ name }) => name);
    for (const name of names) requireFreeName(context, type, name);
    const changeWith = (isPointer: boolean): SourceChange => {
      const imports = new Imports(checker, file);
      const lines = methods.flatMap((each) => ['', ...each.lines(imports, takesPointer(each, isPointer))]);
      return changeOf(file, [...imports.edits(), methodEdit(file, spec, lines.slice(1))]);
    };
    // What cannot be written is refused before any other file is read.
    changeWith(true);
    await requireSameInOtherBuilds(context, spec, names);
    const warnings = [
      ...methods.flatMap((each) => each.warnings ?? []),
      ...(await embedderWarnings(context, spec, names)),
    ];
    return (await receiverChoices(context, spec, type, methods)).map((choice): Action => {
      const all = [...warnings, ...choice.warnings];
      return {
        title: all.length > 0 ? `${title} (${all.join('; ')})` : title,
        change: changeWith(choice.isPointer),
        safe: false,
      };
    });
  });
  return actions instanceof Refusal ? [{ title, reason: actions.message }] : actions;
}

export function receiverType(
  { checker, file }: Pick<FileContext, 'checker' | 'file'>,
  spec: TypeSpec,
): Named {
  const { name } = spec.name;
  if (spec.isAlias) throw new Refusal(`${name} is an alias`);
  if (spec.parent?.kind !== 'root') throw new Refusal(`${name} is a local type, which cannot have methods`);
  if (checker.packageOf(spec) !== checker.program.packageOf(file))
    throw new Refusal(`${name} belongs to package ${checker.packageOf(spec).name}`);
  const type = declaredType(checker, spec);
  if (spec.parent.repaired || type.kind !== 'named') throw syntaxError();
  if (name === '_') throw new Refusal('the type has no name');
  return type;
}

function takesPointer({ receiver }: MethodDraft, isPointer: boolean): boolean {
  return receiver === 'either' ? isPointer : receiver === 'pointer';
}

function requireFreeName({ checker, file }: FileContext, type: Named, name: string): void {
  const from = checker.program.packageOf(file);
  const lookup = lookupMember(checker, type, name, from);
  if (lookup.kind === 'incomplete') throw new Refusal(lookup.unresolved.missing);
  for (const { path, member } of selectionsOf(lookup)) {
    if (path.length === 0) throw new Refusal(`${type.symbol.name} already has a ${member.kind} ${name}`);
    if (member.kind === 'field')
      throw new Refusal(`the method would hide the field ${pathText([...path, member])}`);
  }
  if (declarationsElsewhere(checker, file, from, name).some(({ receiver }) => receiver === type.symbol.name))
    throw new Refusal(`${type.symbol.name} has a method ${name} in another build`);
}

/** A new method is compiled in every build of its file, so what it calls or hides must be the same in all. */
async function requireSameInOtherBuilds(
  context: FileContext,
  spec: TypeSpec,
  names: readonly string[],
): Promise<void> {
  const members = names.map((name) => memberName(name, context.checker.packageOf(spec)));
  const [own, ...others] = await buildsOfType({ ...context, node: spec }, members);
  // The methods of `T` matter too in `type U T`, since a method of `U` may call them.
  const viewsOf = ({ checker, node, type }: TypeInBuild, member: MemberName): Resolution[] =>
    [type, ...(node.kind === 'typeSpec' ? [resolveType(checker, node.type)] : [])].map((each) =>
      resolveMember({ checker, type: each }, member),
    );
  const shapeOf = (views: readonly Resolution[]): string =>
    JSON.stringify(views, (key, value: unknown) => (key === 'id' ? undefined : value));
  for (const other of others) {
    for (const member of members) {
      const views = viewsOf(other, member);
      // A build that lacks one of the types does not compile as it is.
      if (views.some(({ kind }) => kind === 'incomplete')) continue;
      if (shapeOf(views) !== shapeOf(viewsOf(own, member)))
        throw new Refusal(`${member.name} is missing or different in ${buildText(other)}`);
    }
  }
}

function buildText({ choice }: TypeInBuild): string {
  const [excluded] = choice?.excluding ?? [];
  const file = excluded ?? choice?.including.at(-1);
  return `a build ${excluded ? 'without' : 'with'} ${basename(file?.path ?? '')}`;
}

async function embedderWarnings(
  context: FileContext,
  spec: TypeSpec,
  names: readonly string[],
): Promise<string[]> {
  const effects = await embedderEffects(context, spec, names);
  const warnings = names.flatMap((name) => {
    const { loss, gainers = new Set<string>(), unknown } = effects.get(name) ?? {};
    if (loss) throw new Refusal(loss);
    return [
      ...(gainers.size > 0
        ? [`${enumeration([...gainers], LISTED_NAMES)} ${gainers.size > 1 ? 'gain' : 'gains'} ${name}`]
        : []),
      ...(unknown ? [`not every embedder could be checked: ${unknown}`] : []),
    ];
  });
  return [...new Set(warnings)];
}

/** The best first: one without a drawback, or else the value receiver, with which all code still compiles. */
async function receiverChoices(
  context: FileContext,
  spec: TypeSpec,
  type: Named,
  methods: readonly MethodDraft[],
): Promise<ReceiverChoice[]> {
  const { checker } = context;
  const isFlexible = methods.some(({ receiver }) => receiver === 'either');
  const valueHas = ({ name }: MethodDraft): boolean => {
    const lookup = lookupMember(checker, type, name, type.symbol.package);
    return lookup.kind === 'found' && isInMethodSet(type, lookup.selection);
  };
  const choose = async (isPointer: boolean): Promise<ReceiverChoice> => {
    const copied = methods.some((each) => !takesPointer(each, isPointer))
      ? copiedState(checker, type)
      : undefined;
    const moved = methods.filter((each) => takesPointer(each, isPointer) && valueHas(each));
    const uses = moved.length > 0 ? await valueMethodUses(context, spec) : undefined;
    for (const { name, receiver } of moved) {
      const place = receiver === 'pointer' ? uses?.required.get(name) : undefined;
      if (place)
        throw new Refusal(`${name} needs a pointer receiver, and ${placeText(place)} needs it on a value`);
    }
    const lost = moved.map(({ name }) => name).filter((name) => uses?.escapes || uses?.required.has(name));
    const warnings = [
      ...(copied ? [`its receiver copies ${copied}`] : []),
      ...(lost.length > 0
        ? [`pointer receiver: ${type.symbol.name} values lose ${enumeration(lost, LISTED_NAMES)}`]
        : []),
    ];
    return { isPointer, warnings };
  };
  const usual = await choose(usualReceiver(checker, type).isPointer || holdsLock(checker, type));
  if (usual.warnings.length === 0 || !isFlexible) return [usual];
  const rank = ({ isPointer, warnings }: ReceiverChoice): number =>
    warnings.length === 0 ? 0 : isPointer ? 2 : 1;
  return [usual, await choose(!usual.isPointer)].sort((a, b) => rank(a) - rank(b));
}
