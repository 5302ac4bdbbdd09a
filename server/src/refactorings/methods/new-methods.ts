// Writes the methods that the fixes add to a type.

import type { Action } from '../../edits/action';
import { Imports } from '../../edits/imports/imports';
import { TypePrinter } from '../../edits/printing/type-printer';
import { actionOf, Refusal } from '../../edits/refusal';
import { declarationsElsewhere } from '../../edits/safety/other-builds';
import { changeOf } from '../../edits/source-change';
import type { Checker } from '../../semantics/checker';
import { lookupMember } from '../../semantics/members/lookup';
import { declaredType } from '../../semantics/types/declared-types';
import type { Named } from '../../semantics/types/types';
import type { TypeSpec } from '../../syntax/ast';
import { fileOf, rootOf } from '../../syntax/walk';
import { requireEmbeddersUnchanged } from './embedders';
import { methodEdit } from './placement';
import { receiverHabits } from './receiver';

export interface Writer {
  readonly type: Named;
  /** The receiver's name. */
  readonly self: string;
  readonly printer: TypePrinter;
  readonly imports: Imports;
}

export interface NewMethod {
  readonly name: string;
  readonly isPointer: boolean;
  /** The names that its signature declares and its body uses, which the receiver's must differ from. */
  readonly names: readonly string[];
  write(writer: Writer): { readonly signature: string; readonly body: string };
}

export function addMethods(
  checker: Checker,
  spec: TypeSpec,
  title: string,
  methods: readonly NewMethod[],
  safe: boolean,
): Action {
  return actionOf(title, () => {
    const [file, root, type] = [fileOf(spec), rootOf(spec), declaredType(checker, spec)];
    if (spec.parent !== root || type.kind !== 'named' || spec.name.name === '_')
      throw new Refusal(`${spec.name.name} cannot have methods`);
    const imports = new Imports(checker, file);
    const params = type.args.flatMap((arg) => (arg.kind === 'typeParam' ? [arg.identifier] : []));
    const printer = new TypePrinter(imports, root, {
      typeParams: new Map(params.map((each) => [each, each.name])),
      indent: '',
    });
    const typeArguments = params.length > 0 ? `[${params.map(({ name }) => name).join(', ')}]` : '';
    const lines = methods.flatMap(({ name, isPointer, names, write }) => {
      requireFreeName(checker, spec, type, name);
      const taken = [...names, ...params.map((each) => each.name)];
      if (new Set(taken).size < taken.length)
        throw new Refusal('a type parameter has the name of a parameter');
      let self = receiverHabits(checker, type).name;
      while (taken.includes(self)) self += self;
      const { signature, body } = write({ type, self, printer, imports });
      const receiver = `${self} ${isPointer ? '*' : ''}${spec.name.name}${typeArguments}`;
      return ['', `func (${receiver}) ${name}${signature} {`, `\t${body}`, '}'];
    });
    return { change: changeOf(file, [...imports.edits(), methodEdit(file, spec, lines.slice(1))]), safe };
  });
}

function requireFreeName(checker: Checker, spec: TypeSpec, type: Named, name: string): void {
  const from = checker.packageOf(spec);
  const lookup = lookupMember(checker, type, name, from);
  if (lookup.kind === 'incomplete') throw new Refusal(lookup.unresolved.missing);
  const rival = lookup.kind === 'found' ? lookup.selection : undefined;
  if (rival && (rival.path.length === 0 || rival.member.kind === 'field'))
    throw new Refusal(`${spec.name.name} already has a ${rival.member.kind} ${name}`);
  if (
    declarationsElsewhere(checker, fileOf(spec), from, name).some(
      ({ receiver }) => receiver === spec.name.name,
    )
  )
    throw new Refusal(`${spec.name.name} has a method ${name} in another build`);
  requireEmbeddersUnchanged(checker, type, name);
}
