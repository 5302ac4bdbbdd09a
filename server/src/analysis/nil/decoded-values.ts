// The values that a decoder makes within a variable. It leaves an embedded pointer nil unless the input has one of its keys.

import type { Checker } from '../../semantics/checker';
import { takeoverOf } from '../../semantics/encoding/model';
import { calledFunction } from '../../semantics/expressions/callees';
import { builtinOf } from '../../semantics/expressions/calls';
import { typeOf } from '../../semantics/expressions/expressions';
import { signatureOf } from '../../semantics/members/declared-methods';
import { underlying } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import type { Type } from '../../semantics/types/types';
import { dereference, isExported, pointerTo } from '../../semantics/types/types';
import type { Call, Expr, Ident, Root } from '../../syntax/ast';
import { walk, withoutOperator } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { encodedArgumentsIn } from '../encoders/uses/encoded-arguments';
import type { EncoderUse } from '../encoders/uses/encoder-uses';
import { nilablePaths } from '../fields/nilable-paths';
import { functionAround, initializerOf, variableOf } from '../flow/variables';
import { declaredStructAt, structDeclarationOf } from '../struct-types';
import { DEEPEST_CONTAINER } from './containers';
import type { ContainerStep, NilHolder } from './fate';
import type { NilOrigin } from './origins';
import { fateOfOrigin, newValuesAt } from './origins';
import { NilTracer } from './tracer';

export async function decodedOrigins(context: FileContext, root: Root): Promise<NilOrigin[]> {
  const { checker } = context;
  const origins = new Map<string, NilOrigin>();
  for (const use of await encodedArgumentsIn(context, root)) {
    const subject = use.direction === 'decode' && !use.isInlined && declaredStructAt(checker, use.syntax);
    const paths = (subject ? nilablePaths(checker, subject.type) : []).filter(
      (path) => path.every(({ name }) => isExported(name)) && path.at(-1)?.type().kind === 'pointer',
    );
    // A use's origin is an expression.
    const variable = paths.length > 0 ? emptyVariable(checker, use.origin.node as Expr) : undefined;
    const place = variable && placeWithin(checker, typeOf(checker, variable), use, []);
    // A struct that the code makes itself is an origin already.
    if (!place || (!place.container && (initializerOf(variable) || place.type.kind !== 'pointer'))) continue;
    for (const [index, path] of paths.entries())
      origins.set(`${variable.start} ${use.syntax.start} ${index}`, {
        expr: variable,
        holder: { ...place, path },
        result: 0,
      });
  }
  return [...origins.values()];
}

/** For `decode[T](…)`, where the function decodes into a new `T` and returns it. */
export function genericResultOrigins(checker: Checker, call: Call): NilOrigin[] {
  const callee = call.callee.kind === 'index' ? calledFunction(checker, call) : undefined;
  const declared = callee && signatureOf(checker, callee).results[0]?.type();
  if (!callee?.body || !declared || dereference(declared).kind !== 'typeParam') return [];
  const results = typeOf(checker, call);
  const type = results.kind === 'tuple' ? results.items[0]?.type() : results;
  const paths = type ? nilablePaths(checker, type) : [];
  if (!type || paths.length === 0) return [];
  const made: Expr[] = [];
  walk(callee.body, (node) => {
    made.push(...newValuesAt(checker, node));
  });
  const expr = made.find((each) =>
    identical(checker, dereference(typeOf(checker, each)), dereference(declared)),
  );
  if (!expr) return [];
  const inner = typeOf(checker, expr).kind === 'pointer' ? pointerTo(dereference(type)) : dereference(type);
  return paths.flatMap((path) => {
    const { sets, decoder, escapes } = fateOfOrigin(new NilTracer(checker, true), {
      expr,
      holder: { type: inner, path },
      result: 0,
    });
    const isReturned = escapes?.some(({ result }) => result === 0);
    return decoder && isReturned && !sets ? [{ expr: call, holder: { type, path }, result: 0, decoder }] : [];
  });
}

/** The local variable that is decoded into, where it is declared with nothing in it. */
function emptyVariable(checker: Checker, target: Expr): Ident | undefined {
  const variable = variableOf(checker, withoutOperator(target));
  if (!variable || !functionAround(variable)) return undefined;
  const value = initializerOf(variable);
  const made = value && withoutOperator(value);
  const isEmpty = made
    ? (made.kind === 'compositeLit' && made.elements.length === 0) ||
      (made.kind === 'call' && /^(new|make)$/.test(builtinOf(checker, made) ?? ''))
    : variable.parent?.kind === 'valueSpec' && variable.parent.values.length === 0;
  return isEmpty ? variable : undefined;
}

/** Nothing behind a hook, which may allocate the pointer. */
function placeWithin(
  checker: Checker,
  type: Type,
  use: EncoderUse,
  steps: readonly ContainerStep[],
): Omit<NilHolder, 'path'> | undefined {
  const inner = dereference(type);
  const shape = underlying(checker, inner);
  if (shape.kind === 'basic' || takeoverOf(checker, inner, use.encoder, 'decode').method) return undefined;
  if (structDeclarationOf(inner) === use.syntax)
    return { type, container: steps.length > 0 ? steps : undefined };
  if (steps.length >= DEEPEST_CONTAINER) return undefined;
  if ('element' in shape) return placeWithin(checker, shape.element, use, [...steps, 'element']);
  for (const field of shape.kind === 'struct' ? shape.fields : []) {
    const isOpen = !field.embedded && isExported(field.name);
    const place = isOpen && placeWithin(checker, field.type(), use, [...steps, field]);
    if (place) return place;
  }
  return undefined;
}
