// Writes the methods that the fixes add to a type.

import type { Checker } from '../../semantics/checker';
import { declaredType } from '../../semantics/declared-types';
import { lookupMember } from '../../semantics/lookup';
import type { Named } from '../../semantics/types';
import type { TypeSpec } from '../../syntax/ast';
import { fileOf, rootOf } from '../../syntax/walk';
import type { Action } from '../action';
import { requireEmbeddersUnchanged } from '../rewrites/forwarding/embedders';
import { methodEdit } from '../rewrites/forwarding/placement';
import { receiverHabits } from '../rewrites/forwarding/receiver';
import { declarationsElsewhere } from '../rewrites/other-builds';
import { actionOf, Refusal } from '../rewrites/refusal';
import { Imports } from '../rewrites/spelling/imports';
import { Speller } from '../rewrites/spelling/speller';

export interface Writer {
  readonly type: Named;
  /** The receiver's name. */
  readonly self: string;
  readonly speller: Speller;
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
    const speller = new Speller(imports, root, {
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
      const { signature, body } = write({ type, self, speller, imports });
      const receiver = `${self} ${isPointer ? '*' : ''}${spec.name.name}${typeArguments}`;
      return ['', `func (${receiver}) ${name}${signature} {`, `\t${body}`, '}'];
    });
    return { edits: [...imports.edits(), methodEdit(file, spec, lines.slice(1))], safe };
  });
}

function requireFreeName(checker: Checker, spec: TypeSpec, type: Named, name: string): void {
  const from = checker.packageOf(spec);
  const lookup = lookupMember(checker, type, name, from);
  if (lookup.kind === 'incomplete') throw new Refusal(lookup.gap.missing);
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
