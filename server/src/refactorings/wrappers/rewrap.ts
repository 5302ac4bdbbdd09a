// Overrides a deriving method with one that wraps its result again.

import type { FileContext } from '../../analysis/analysis';
import type { Derivation } from '../../analysis/overrides/derivations';
import { implementsInterface, methodsOfInterface } from '../../analysis/overrides/method-sets';
import type { DeclaredStruct } from '../../analysis/struct-types';
import type { Action } from '../../edits/action';
import { callText } from '../../edits/printing/calls';
import { Refusal } from '../../edits/refusal';
import type { Checker } from '../../semantics/checker';
import { isInMethodSet } from '../../semantics/members/lookup';
import { underlying } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import type { Field, Type } from '../../semantics/types/types';
import { pointerTo } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { NewMethod, Writer } from '../methods/new-methods';
import { holdsLock } from '../methods/receiver';
import { addToWrapper, bodyText, embeddedFieldText, parameterNames, prefersPointer } from './wrapper-methods';

export function rewrapResults(
  context: FileContext,
  subject: DeclaredStruct,
  title: string,
  derivations: readonly Derivation[],
): Promise<Action[]> {
  const methods = derivations.map((derivation) => rewrapping(context.checker, subject, derivation));
  return addToWrapper(context, subject, title, methods);
}

function rewrapping(checker: Checker, subject: DeclaredStruct, { promoted, isCopy }: Derivation): NewMethod {
  const { member, path } = promoted;
  const signature = member.type();
  const names = parameterNames(signature, ['inner', 'outer', 'err']);
  const write = (writer: Writer): ReturnType<NewMethod['write']> => {
    const [field, deeper] = path;
    const [result, error, third] = signature.results.map((each) => each.type());
    if (!field || deeper) throw new Refusal(`${member.name} comes from deeper than ${field?.name}`);
    if (!result || third || (error && !identical(checker, error, ERROR)))
      throw new Refusal(`${member.name} has further results`);
    if (holdsLock(checker, subject.type)) throw new Refusal(`a copy of ${subject.name} would copy a lock`);
    const shared =
      isCopy && subject.struct.fields.find((each) => each !== field && mayBeShared(checker, each));
    if (shared) throw new Refusal(`only you can tell how ${shared.name} is to be copied`);
    const call = callText(`${embeddedFieldText(writer, path)}.${member.name}`, signature, names);
    const nil = error && writer.printer.predeclared('nil');
    const copy = implementsInterface(checker, subject.type, result) && !writer.isPointer ? 'outer' : '&outer';
    return {
      signature: writer.printer.signature(signature, names),
      body: bodyText([
        ...(error ? [`inner, err := ${call}`, `if err != ${nil} {`, `\treturn ${nil}, err`, '}'] : []),
        `outer := ${writer.isPointer ? '*' : ''}${writer.self}`,
        `outer.${field.name} = ${asFieldValue(writer, field, result, error ? 'inner' : call)}`,
        `return ${copy}${error ? `, ${nil}` : ''}`,
      ]),
    };
  };
  const isPointer = !isInMethodSet(subject.type, promoted) || prefersPointer(checker, subject);
  return { name: member.name, isPointer, names, write };
}

/** The result is an interface, and the field may have the concrete type that it holds. */
function asFieldValue(
  { printer, imports: { checker } }: Writer,
  field: Field,
  result: Type,
  value: string,
): string {
  const type = field.type();
  if (implementsInterface(checker, result, type)) return value;
  if (methodsOfInterface(checker, type)) throw new Refusal(`the result is no ${field.name}`);
  return implementsInterface(checker, type, result)
    ? `${value}.(${printer.type(type)})`
    : `*${value}.(${printer.type(pointerTo(type))})`;
}

function mayBeShared(checker: Checker, field: Field): boolean {
  return underlying(checker, field.type()).kind !== 'basic';
}
