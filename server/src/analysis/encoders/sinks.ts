// The calls that hand a value to an encoder or to fmt.

import type { Checker } from '../../semantics/checker';
import {
  type Direction,
  ENCODING_METHODS,
  FMT,
  type Format,
  GOB,
  JSON_FORMAT,
  XML,
  YAML,
} from '../../semantics/encoding/formats';
import { calledPackage } from '../../semantics/expressions/callees';
import { entityOf } from '../../semantics/names';
import type { Call, Expr, Selector } from '../../syntax/ast';
import { stringValue } from '../../syntax/literals';
import { enclosing, unparen } from '../../syntax/walk';

export interface Sink {
  /** A value, or the type argument of a function that encodes values of that type. */
  readonly operand: Expr;
  readonly format: Format;
  readonly direction: Direction;
}

export interface SinkFamily {
  /** A pattern for the names of its functions and methods, by which source text is passed over unparsed. */
  readonly names: string;
  sinksOf(checker: Checker, call: Call, name: string): Sink[];
}

/** The first match counts: the YAML modules of the first pattern convert to JSON. */
const ENCODER_PACKAGES: readonly (readonly [RegExp, Format])[] = [
  [/^encoding\/json(\/v2)?$|^(sigs\.k8s\.io|github\.com\/ghodss)\/yaml$/, JSON_FORMAT],
  [/^encoding\/xml$/, XML],
  [/^encoding\/gob$/, GOB],
  [/(^|\/)(go-)?yaml([./]v\d+)?$/, YAML],
];

/** For each function, the argument that it encodes or decodes. */
const ENCODER_FUNCTIONS: ReadonlyMap<string, number> = new Map([
  ...['Marshal', 'MarshalIndent', 'Encode', 'EncodeElement', 'Decode', 'DecodeElement', 'Register'].map(
    (name) => [name, 0] as const,
  ),
  ...[
    'MarshalWrite',
    'MarshalEncode',
    'Unmarshal',
    'UnmarshalStrict',
    'UnmarshalRead',
    'UnmarshalDecode',
  ].map((name) => [name, 1] as const),
]);

export const ENCODERS: SinkFamily = {
  names: [...ENCODER_FUNCTIONS.keys(), ...ENCODING_METHODS.keys()].join('|'),
  sinksOf(checker, call, name): Sink[] {
    const callee = unparen(call.callee);
    const decodes = /Unmarshal|Decode/.test(name);
    // Unlike the others, AppendText is a name that many unrelated methods have.
    const direct = name === 'AppendText' ? undefined : ENCODING_METHODS.get(name);
    if (direct && callee.kind === 'selector') {
      const direction = decodes ? 'decode' : 'pointer';
      return isOwnReceiver(checker, callee) ? [] : [{ operand: callee.operand, format: direct, direction }];
    }
    const operand = call.args[ENCODER_FUNCTIONS.get(name) ?? -1];
    const importPath = operand && calledPackage(checker, call);
    const format = importPath && ENCODER_PACKAGES.find(([pattern]) => pattern.test(importPath))?.[1];
    return operand && format ? [{ operand, format, direction: decodes ? 'decode' : 'value' }] : [];
  },
};

export const PRINTERS: SinkFamily = {
  names: '(?:[FS]print|Print|Append|Error|Fatal|Panic|Log|Skip)(?:f|ln)?',
  sinksOf(checker, call, name): Sink[] {
    if (!/^(fmt|log|testing)$/.test(calledPackage(checker, call))) return [];
    const args = call.args.slice(/^(Fprint|Append)/.test(name) ? 1 : 0);
    const printed = name.endsWith('f') ? formattedAsText(args) : args;
    return printed.map((operand) => ({ operand, format: FMT, direction: 'value' }));
  },
};

/** A method that calls a promoted marshaler on its own receiver knows which part it encodes. */
function isOwnReceiver(checker: Checker, { operand }: Selector): boolean {
  const entity = entityOf(checker, operand);
  return entity?.kind === 'variable' && entity.identifier.parent === enclosing(operand, 'funcDecl')?.receiver;
}

/** The arguments whose verbs call `String`: not `%T`, `%p`, `%d` or `%#v`. */
function formattedAsText([format, ...args]: readonly Expr[]): Expr[] {
  if (format?.kind !== 'basicLit' || format.form !== 'string') return [];
  const printed: Expr[] = [];
  let next = 0;
  for (const [, flags = '', verb = ''] of stringValue(format.text).matchAll(/%([-+# \d.*[\]]*)(.)/gs)) {
    for (const [, index] of flags.matchAll(/\[(\d+)\]|\*/g)) next = index ? Number(index) - 1 : next + 1;
    const arg = verb === '%' ? undefined : args[next++];
    if (arg && 'vsq'.includes(verb) && !(verb === 'v' && flags.includes('#'))) printed.push(arg);
  }
  return printed;
}
