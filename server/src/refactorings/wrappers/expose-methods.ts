// Lets callers reach the optional methods of the value within a wrapper.

import type { FileContext } from '../../analysis/analysis';
import { implementsInterface } from '../../analysis/overrides/method-sets';
import type { DeclaredStruct } from '../../analysis/struct-types';
import type { Action } from '../../edits/action';
import { forwardingStatement } from '../../edits/printing/calls';
import { Refusal } from '../../edits/refusal';
import type { Checker } from '../../semantics/checker';
import { lookupMember } from '../../semantics/members/lookup';
import { underlying } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import type { Field, Method, Type } from '../../semantics/types/types';
import { isAccessible } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { NewMethod, Writer } from '../methods/new-methods';
import { holdsLock } from '../methods/receiver';
import {
  addToWrapper,
  bodyText,
  embeddedFieldText,
  parameterNames,
  prefersPointer,
  standardName,
} from './wrapper-methods';

const ERR_UNSUPPORTED_VERSION = 21;

/** gofmt keeps an interface on one line while its method, spelled as a function type, is shorter than this. */
const ONE_LINE_METHOD_LENGTH = 30;

/**
 * Each method calls that of the value within. Where that has none, a filter gives its arguments back, and any
 * other method zero values, with an error if it has one.
 */
export function forwardOptionalMethods(
  context: FileContext,
  subject: DeclaredStruct,
  title: string,
  path: readonly Field[],
  methods: readonly Method[],
): Promise<Action[]> {
  const isPointer = prefersPointer(context.checker, subject);
  const forwarder = (method: Method): NewMethod => {
    const signature = method.type();
    const names = parameterNames(signature, ['inner', 'ok', 'errors']);
    const write = (writer: Writer): ReturnType<NewMethod['write']> => {
      if (!isAccessible(method, context.checker.packageOf(subject.syntax)))
        throw new Refusal(`${method.name} is an unexported method of package ${method.package?.name}`);
      const { printer } = writer;
      const fallback = isFilter(context.checker, method)
        ? names.slice(-signature.results.length)
        : signature.results.map((result) => missingResult(writer, method, result.type()));
      const test = `if inner, ok := ${embeddedFieldText(writer, path)}.(interface`;
      const wanted = printer.signature(signature);
      return {
        signature: printer.signature(signature, names),
        body: bodyText([
          ...(`func${wanted}`.length < ONE_LINE_METHOD_LENGTH
            ? [`${test}{ ${method.name}${wanted} }); ok {`]
            : [`${test} {`, `\t${method.name}${wanted}`, '}); ok {']),
          `\t${forwardingStatement(`inner.${method.name}`, signature, names)}`,
          '}',
          ...(fallback.length > 0 ? [`return ${fallback.join(', ')}`] : []),
        ]),
      };
    };
    return { name: method.name, isPointer, names, write };
  };
  // The caller's assertion now always succeeds, so it no longer takes its own way round a missing method.
  const guessed = methods.filter((method) => guessesResult(context.checker, method)).map(({ name }) => name);
  const warning =
    guessed.length > 0
      ? ` (${guessed.join(', ')} will give zero values where the value within has no such method)`
      : '';
  return addToWrapper(context, subject, title + warning, methods.map(forwarder));
}

/** Whether the results have the types of the last parameters. */
function isFilter(checker: Checker, method: Method): boolean {
  const { params, results, variadic } = method.type();
  const given = params
    .map(
      (param, index): Type =>
        variadic && index === params.length - 1 ? { kind: 'slice', element: param.type() } : param.type(),
    )
    .slice(-results.length);
  return (
    results.length > 0 &&
    given.length === results.length &&
    results.every((result, index) => identical(checker, result.type(), given[index] as Type))
  );
}

function guessesResult(checker: Checker, method: Method): boolean {
  const { results } = method.type();
  const canFail = results.some((result) => identical(checker, result.type(), ERROR));
  return results.length > 0 && !canFail && !isFilter(checker, method);
}

function missingResult(writer: Writer, method: Method, type: Type): string {
  const { checker, file } = writer.imports;
  if (identical(checker, type, ERROR))
    return checker.program.languageVersion(file) >= ERR_UNSUPPORTED_VERSION
      ? standardName(writer, 'errors', 'ErrUnsupported')
      : `${standardName(writer, 'errors', 'New')}("${method.name} is not supported")`;
  const inner = underlying(checker, type);
  // No file has this descriptor, whereas 0 is standard input.
  if (inner.kind === 'basic' && inner.name === 'uintptr') return `^${writer.printer.type(type)}(0)`;
  return writer.printer.zeroValue(type);
}

/** `Unwrap` lets callers go round the wrapper, so it can change what a working program does. */
export function addUnwrap(
  context: FileContext,
  subject: DeclaredStruct,
  path: readonly Field[],
  result: Type,
): Promise<Action[]> {
  const { checker } = context;
  const write = (writer: Writer): ReturnType<NewMethod['write']> => {
    if (lookupMember(checker, subject.type, 'Unwrap', undefined).kind !== 'absent')
      throw new Refusal(`${subject.name} already has another Unwrap`);
    return {
      signature: `() ${writer.printer.type(result)}`,
      body: `return ${embeddedFieldText(writer, path)}`,
    };
  };
  // A value that is an error or a writer must have Unwrap too.
  const isPointer = holdsLock(checker, subject.type) || !implementsInterface(checker, subject.type, result);
  return addToWrapper(context, subject, 'Add Unwrap', [{ name: 'Unwrap', isPointer, names: [], write }]);
}
