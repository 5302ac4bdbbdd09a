import type { Imports } from '../../edits/imports/imports';
import { forwardingStatement } from '../../edits/printing/calls';
import { selects, writablePath } from '../../edits/printing/member-paths';
import { TypePrinter } from '../../edits/printing/type-printer';
import { Refusal } from '../../edits/refusal';
import type { Field, Method, Named } from '../../semantics/types/types';
import type { Ident, Root } from '../../syntax/ast';

const GENERIC_METHODS_VERSION = 27;

export interface Forwarder {
  /** With its own type parameters as arguments. */
  readonly type: Named;
  readonly receiver: string;
  readonly isPointer: boolean;
  readonly path: readonly Field[];
  readonly method: Method;
  /** Written for the first field of the path, where the same change renames it. */
  readonly fieldName?: string | undefined;
}

export function methodLines(
  imports: Imports,
  at: Root,
  { type, receiver, isPointer, path, method, fieldName }: Forwarder,
): string[] {
  const { checker, file } = imports;
  const signature = method.type();
  if (signature.typeParams.length > 0 && checker.program.languageVersion(file) < GENERIC_METHODS_VERSION)
    throw new Refusal(`a generic method needs Go 1.${GENERIC_METHODS_VERSION}`);

  const taken = new Set<string>();
  const claim = (wish: string): string => {
    let name = wish;
    for (let serial = 2; name !== '_' && taken.has(name); serial++) name = `${wish}${serial}`;
    taken.add(name);
    return name;
  };
  const typeParams = new Map<Ident, string>();
  const declare = (identifier: Ident, wish: string): string => {
    typeParams.set(identifier, claim(wish));
    return typeParams.get(identifier) ?? wish;
  };
  const ofType = type.args.flatMap((arg) =>
    arg.kind === 'typeParam' ? [declare(arg.identifier, arg.identifier.name)] : [],
  );
  const ofMethod = signature.typeParams.map(({ identifier }) =>
    declare(identifier, identifier.name === '_' ? 'T' : identifier.name),
  );
  const self = claim(receiver);
  // A parameter that has a name keeps it, before any is made up.
  const names = signature.params
    .map(({ name }) =>
      name === '' || name === '_' || taken.has(name) ? { wish: name.replace(/^_?$/, 'arg') } : claim(name),
    )
    .map((name) => (typeof name === 'string' ? name : claim(name.wish)));

  const printer = new TypePrinter(imports, at, { typeParams, indent: '' });
  const constraints = signature.typeParams.map(
    (param, index) => `${ofMethod[index]} ${printer.type(param.constraint())}`,
  );
  const bracketed = (parts: readonly string[]): string => (parts.length > 0 ? `[${parts.join(', ')}]` : '');
  const head = `(${self} ${isPointer ? '*' : ''}${type.symbol.name}${bracketed(ofType)}) ${method.name}${bracketed(constraints)}`;
  const callee = `${self}.${calleePath(imports, type, path, method, fieldName)}${bracketed(ofMethod)}`;
  return [
    `func ${head}${printer.signature(signature, names)} {`,
    `\t${forwardingStatement(callee, signature, names)}`,
    '}',
  ];
}

/** Through the type's own field alone where that is enough, so that an override added below is honoured. */
function calleePath(
  { checker, file }: Imports,
  type: Named,
  path: readonly Field[],
  method: Method,
  fieldName: string | undefined,
): string {
  const from = checker.program.packageOf(file);
  const [first, ...rest] = path;
  if (!first || !selects(checker, type, [first], from))
    throw new Refusal(`${type.symbol.name} cannot name its embedded field`);
  const isDirect = selects(checker, first.type(), [...rest, method], from);
  return [
    fieldName ?? first.name,
    ...(isDirect ? [method.name] : writablePath(checker, first.type(), [...rest, method], from)),
  ].join('.');
}
