import { stringValue } from '../../syntax/literals';
import type { Checker } from '../checker';
import { interfaceMethods, typeTerms } from './type-sets';
import { type Field, qualifiedName, type Term, type Type, type Variable } from './types';
import { canonicalName } from './universe';

/** Whether two types are proved to be the same. */
export function identical(checker: Checker, a: Type, b: Type): boolean {
  return typeId(checker, a) === typeId(checker, b) && isKnown(checker, a);
}

/** Whether nothing in a type is unknown, so that `identical` being false proves a difference. */
export function isKnown(checker: Checker, type: Type): boolean {
  return typeId(checker, type) > 0;
}

/**
 * A number that identical types share, negative where a part is unknown. It is made from the numbers
 * of the parts, so that a type which doubles at every level still costs one step a level.
 */
export function typeId(checker: Checker, type: Type): number {
  if (type.kind === 'named' && type.args.length === 0) return checker.serialOf(type.symbol);
  if (type.kind === 'typeParam') return checker.serialOf(type);
  if (type.kind === 'unknown') return -checker.serialOf(type);
  return checker.once(checker.typeIds, type, -checker.serialOf(type), idOfParts, type);
}

function idOfParts(checker: Checker, type: Type): number {
  let known = true;
  const idOf = (part: Type): number => {
    const id = typeId(checker, part);
    known &&= id > 0;
    return id;
  };
  const shape = shapeOf(checker, type, idOf);
  if (shape === undefined) return -checker.serialOf(type);
  return checker.serialOf(`${type.kind} ${shape}`) * (known ? 1 : -1);
}

export function tagOf({ declaration }: Field): string {
  return declaration.tag ? stringValue(declaration.tag.text) : '';
}

function shapeOf(checker: Checker, type: Type, idOf: (part: Type) => number): string | undefined {
  const idsOf = (variables: readonly Variable[]): number[] => variables.map((each) => idOf(each.type()));
  const termsOf = (terms: readonly Term[]): string[] =>
    terms.map((term) => `${term.tilde ? '~' : ''}${idOf(term.type)}`).sort();
  switch (type.kind) {
    case 'basic':
      return `${type.untyped} ${canonicalName(type)}`;
    case 'named':
      return `${checker.serialOf(type.symbol)} ${type.args.map(idOf)}`;
    case 'pointer':
    case 'slice':
      return `${idOf(type.element)}`;
    case 'array':
      return type.length() === undefined ? undefined : `${type.length()} ${idOf(type.element)}`;
    case 'map':
      return `${idOf(type.key)} ${idOf(type.element)}`;
    case 'chan':
      return `${type.direction} ${idOf(type.element)}`;
    case 'signature':
      return `${type.typeParams.map(idOf)} ${idsOf(type.params)} ${type.variadic} ${idsOf(type.results)}`;
    case 'tuple':
      return `${idsOf(type.items)}`;
    case 'struct': {
      if (type.unresolved) return undefined;
      const fields = type.fields.map((each) => [
        qualifiedName(each),
        each.embedded,
        idOf(each.type()),
        tagOf(each),
      ]);
      return JSON.stringify(fields);
    }
    case 'interface': {
      const { byName, unresolved } = interfaceMethods(checker, type);
      const terms = typeTerms(checker, type);
      if (unresolved) return undefined;
      const methods = [...byName].map(([name, [method]]) => `${name}:${idOf(method.type())}`);
      return `${methods.sort()} ${terms === 'all' ? terms : termsOf(terms)}`;
    }
    case 'union':
      return `${termsOf(type.terms)}`;
    case 'typeParam':
    case 'unknown':
      return undefined;
  }
}
