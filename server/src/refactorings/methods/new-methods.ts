// Writes the methods that the fixes add to a type.

import type { FileContext } from '../../analysis/analysis';
import type { Action } from '../../edits/action';
import type { Imports } from '../../edits/imports/imports';
import { TypePrinter } from '../../edits/printing/type-printer';
import { Refusal } from '../../edits/refusal';
import { namesIn } from '../../semantics/scopes';
import type { Named } from '../../semantics/types/types';
import type { TypeSpec } from '../../syntax/ast';
import { tokenize } from '../../syntax/lexer/tokens';
import { rootOf } from '../../syntax/walk';
import { methodActions, receiverType } from './method-actions';
import { usualReceiver } from './receiver';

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
      receiver: method.isPointer ? 'pointer' : 'value',
      lines: (imports): string[] => linesOf(imports, spec, method),
    })),
  );
}

function linesOf(imports: Imports, spec: TypeSpec, { name, isPointer, names, write }: NewMethod): string[] {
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
  const usual = usualReceiver(imports.checker, type).name;
  let self = [usual, usual.charAt(0), 'recv'].find((each) => each !== '_' && !taken.has(each)) ?? usual;
  while (taken.has(self)) self += '_';
  const { signature, body } = writeWith(self);
  const typeArguments = params.length > 0 ? `[${params.map((each) => each.name).join(', ')}]` : '';
  const receiver = `${self} ${isPointer ? '*' : ''}${spec.name.name}${typeArguments}`;
  return [`func (${receiver}) ${name}${signature} {`, ...`\t${body}`.split(/\r?\n/), '}'];
}

function unqualifiedNames(code: string): string[] {
  const tokens = tokenize(code, { start: 0, end: code.length });
  return tokens
    .filter((token, index) => token.name && tokens[index - 1]?.kind !== '.')
    .map(({ name }) => name);
}
