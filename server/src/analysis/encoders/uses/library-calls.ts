// Recognises the calls that hand a value to a library, and the options that they give it.

import type { Checker } from '../../../semantics/checker';
import type { Encoder, Operation } from '../../../semantics/encoding/encoder';
import { ENCODERS } from '../../../semantics/encoding/libraries/encoders';
import { BINARY, TEXT } from '../../../semantics/encoding/libraries/methods-only';
import { DATABASE_SQL } from '../../../semantics/encoding/libraries/sql';
import { calledName } from '../../../semantics/expressions/callees';
import type { SymbolId } from '../../../semantics/symbol-id';
import type { Call, Expr, Node } from '../../../syntax/ast';
import { stringValue } from '../../../syntax/literals';
import { fileOf, rootOf, unparen, walk } from '../../../syntax/walk';
import { functionAround, initializerOf, variableOf } from '../../flow/variables';
import { encodersForTag } from '../tag-evidence';
import { isPrintingPackage } from './print-calls';

export interface EncoderCall {
  readonly encoder: Encoder;
  readonly operation: Operation;
}

const PACKAGES: readonly (readonly [importPath: string, encoder: Encoder])[] = [
  ...ENCODERS,
  DATABASE_SQL,
].flatMap((encoder) => encoder.importPaths.map((path) => [path, encoder] as const));

/** The library that declares a function, and the function's name within it: `Marshal`, `Decoder.Decode`. */
function libraryOf(callee: SymbolId): { encoder: Encoder; name: string } | undefined {
  // A library may declare its types in an internal package, and export aliases.
  const id = callee.replace(/\/internal\/[^.]*(?=\.)/, '');
  const [path, encoder] = PACKAGES.find(([each]) => id.startsWith(`${each}.`)) ?? [];
  return path && encoder ? { encoder, name: id.slice(path.length + 1) } : undefined;
}

/** What a library does with a value is in its description, so no search needs to enter it. */
export function isLibraryFunction(callee: SymbolId): boolean {
  return libraryOf(callee) !== undefined || isPrintingPackage(callee);
}

/** Whether a library of this format declares the type, and so treats it in its own way. */
export function isLibraryType(type: SymbolId | undefined, { format }: Encoder): boolean {
  return type !== undefined && libraryOf(type)?.encoder.format === format;
}

/** The library that gets this argument of the callee, with its default options. */
export function encoderCallOf(callee: SymbolId, index: number): EncoderCall | undefined {
  const { encoder, name } = libraryOf(callee) ?? {};
  if (!encoder || name === undefined) return undefined;
  const isMethod = name.includes('.');
  const key = [isMethod ? name : `.${name}`, name.slice(name.indexOf('.') + 1)].find((each) =>
    Object.hasOwn(encoder.calls, each),
  );
  const call = key === undefined ? undefined : encoder.calls[key];
  return call && (call.argument === 'any' || call.argument === index)
    ? { encoder, operation: call.operation }
    : undefined;
}

/** The library as this call sets it up. Options that cannot be read are taken to squash, which no rule faults. */
export function configuredBy(checker: Checker, call: Call, index: number, encoder: Encoder): Encoder {
  if (!encoder.configured) return encoder;
  const sources = optionSources(checker, call, index);
  const settings = new Map<string, Expr>();
  for (const source of sources ?? []) collectSettings(source, settings);
  const [squash, tagName] = [settings.get('Squash'), settings.get('TagName')];
  const tag = tagName?.kind === 'basicLit' ? stringValue(tagName.text) : undefined;
  const isUnknown = !sources || (tagName !== undefined && tag === undefined);
  const squashes = squash !== undefined && !(squash.kind === 'ident' && squash.name === 'false');
  return encoder.configured({ squash: isUnknown || squashes, tag: tag || undefined });
}

/** The syntax that sets the fields of the call's `DecoderConfig`. Nothing where some of it is elsewhere. */
function optionSources(checker: Checker, call: Call, index: number): Node[] | undefined {
  const argument = call.args[index];
  if (calledName(call) === 'NewDecoder' && argument) {
    const config = withoutAddress(argument);
    const variable = variableOf(checker, config);
    const value = variable && initializerOf(variable);
    if (!variable) return config.kind === 'compositeLit' ? [config] : undefined;
    return value && withoutAddress(value).kind === 'compositeLit' ? [rootOf(variable)] : undefined;
  }
  const options = encoderOptionsOf(call, index);
  return options.every((option) => option.kind === 'funcLit') ? options : undefined;
}

/** viper takes functions that change the configuration. Its `DecodeHook` changes no key. */
function encoderOptionsOf(call: Call, index: number): Expr[] {
  if (!calledName(call).startsWith('Unmarshal')) return [];
  return call.args
    .slice(index + 1)
    .filter((each) => each.kind !== 'call' || calledName(each) !== 'DecodeHook');
}

function withoutAddress(expression: Expr): Expr {
  const expr = unparen(expression);
  return expr.kind === 'unary' ? unparen(expr.operand) : expr;
}

function collectSettings(source: Node, settings: Map<string, Expr>): void {
  walk(source, (node) => {
    if (node.kind === 'keyValue' && node.key.kind === 'ident') settings.set(node.key.name, node.value);
    if (node.kind !== 'assign') return;
    for (const [index, target] of node.left.entries()) {
      const value = node.right[index];
      if (target.kind === 'selector' && value) settings.set(target.member.name, value);
    }
  });
}

/** The caller that a marshal method is named for, where a call or an assertion names the method itself. */
export function encoderCallByMethod(name: string): EncoderCall | undefined {
  // Many unrelated methods have these names.
  if (['AppendText', 'Value', 'Scan'].includes(name)) return undefined;
  for (const encoder of [TEXT, BINARY, ...ENCODERS]) {
    if (encoder.marshalers.some((hook) => hook.name === name)) return { encoder, operation: 'encode' };
    if (encoder.unmarshalers.some((hook) => hook.name === name)) return { encoder, operation: 'decode' };
  }
  return undefined;
}

/** What a `MarshalYAML` returns is encoded, and what an `UnmarshalYAML` gives to its callback is decoded. */
export function encoderCallInHook(checker: Checker, operand: Node): EncoderCall | undefined {
  const func = functionAround(operand);
  const { parent } = operand;
  if (func?.kind !== 'funcDecl' || !func.receiver) return undefined;
  const isReturned = func.name.name === 'MarshalYAML' && parent?.kind === 'return';
  const isCalledBack =
    func.name.name === 'UnmarshalYAML' &&
    parent?.kind === 'call' &&
    variableOf(checker, parent.callee)?.parent === func.type.params[0];
  const [encoder] = isReturned || isCalledBack ? encodersForTag(checker, fileOf(operand), 'yaml') : [];
  return encoder && { encoder, operation: isReturned ? 'encode' : 'decode' };
}
