// Writes the methods that the fixes add to a type.

import type { FileContext } from '../../analysis/analysis';
import type { Action } from '../../edits/action';
import { Imports } from '../../edits/imports/imports';
import { TypePrinter } from '../../edits/printing/type-printer';
import { actionOf, Refusal } from '../../edits/refusal';
import { declarationsElsewhere } from '../../edits/safety/other-builds';
import { changeOf } from '../../edits/source-change';
import type { Checker } from '../../semantics/checker';
import { lookupMember } from '../../semantics/members/lookup';
import { namesIn } from '../../semantics/scopes';
import { declaredType } from '../../semantics/types/declared-types';
import type { Named } from '../../semantics/types/types';
import type { TypeSpec } from '../../syntax/ast';
import { tokenize } from '../../syntax/lexer/tokens';
import { fileOf, rootOf } from '../../syntax/walk';
import { requireEmbeddersUnchanged } from './embedders';
import { methodActions, receiverType } from './method-actions';
import { methodEdit } from './placement';
import { receiverHabits } from './receiver';

export interface Writer {
  readonly type: Named;
  /** The receiver's name. */
  readonly self: string;
  readonly isPointer: boolean;
  readonly printer: TypePrinter;
  readonly imports: Imports;
}

export interface NewMethod {
  readonly name: string;
  readonly isPointer: boolean;
  /** Set where `write` serves both receivers. The type's own methods then decide, in place of `isPointer`. */
  readonly takesEitherReceiver?: boolean;
  /** The names that its signature declares. */
  readonly names: readonly string[];
  write(writer: Writer): { readonly signature: string; readonly body: string };
}

/** Stands for the receiver while the names that a body needs are not yet known. */
const PLACEHOLDER = '_receiver_';

/** See `methodActions`. The methods go into the file of `context`. */
export function declareMethods(
  context: FileContext,
  spec: TypeSpec,
  title: string,
  methods: readonly NewMethod[],
): Promise<Action[]> {
  return methodActions(context, spec, title, () =>
    methods.map((method) => ({
      name: method.name,
      receiver: method.takesEitherReceiver ? 'either' : method.isPointer ? 'pointer' : 'value',
      lines: (imports, isPointer): string[] => linesOf(imports, spec, method, isPointer),
    })),
  );
}

function linesOf(
  imports: Imports,
  spec: TypeSpec,
  { name, names, write }: NewMethod,
  isPointer: boolean,
): string[] {
  const type = receiverType(imports, spec);
  const params = namesIn(spec.typeParams);
  const declared = [...names, ...params.map((each) => each.name)].filter((each) => each !== '_');
  if (new Set(declared).size < declared.length)
    throw new Refusal('a type parameter has the name of a parameter');
  const printer = new TypePrinter(imports, rootOf(spec), {
    typeParams: new Map(params.map((each) => [each, each.name])),
    indent: '',
  });
  const writeWith = (self: string): ReturnType<NewMethod['write']> =>
    write({ type, self, isPointer, printer, imports });
  const taken = new Set([...declared, ...unqualifiedNames(writeWith(PLACEHOLDER).body)]);
  const usual = receiverHabits(imports.checker, type).name;
  let self = [usual, usual.charAt(0), 'recv'].find((each) => each !== '_' && !taken.has(each)) ?? usual;
  while (taken.has(self)) self += '_';
  const { signature, body } = writeWith(self);
  const typeArguments = params.length > 0 ? `[${params.map((each) => each.name).join(', ')}]` : '';
  const receiver = `${self} ${isPointer ? '*' : ''}${spec.name.name}${typeArguments}`;
  return [`func (${receiver}) ${name}${signature} {`, `\t${body}`, '}'];
}

function unqualifiedNames(code: string): string[] {
  const tokens = tokenize(code, { start: 0, end: code.length });
  return tokens
    .filter((token, index) => token.name && tokens[index - 1]?.kind !== '.')
    .map(({ name }) => name);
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
      const { signature, body } = write({ type, self, isPointer, printer, imports });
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
