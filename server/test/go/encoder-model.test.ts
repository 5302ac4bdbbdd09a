// Holds the model against each real library: the keys written, the keys read, the hooks, errors and panics.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { GO_VARIABLES } from '../../../tools/support/go';
import { run } from '../../../tools/support/run';
import { lazy } from '../../src/base/collections';
import { ancestorsOf, pathTo } from '../../src/semantics/encoding/encoded-field';
import { encoderName } from '../../src/semantics/encoding/encoder';
import { fieldPlan } from '../../src/semantics/encoding/fields';
import { ENCODERS, encoderAt } from '../../src/semantics/encoding/libraries/encoders';
import { SQLX } from '../../src/semantics/encoding/libraries/sql';
import { PELLETIER_TOML } from '../../src/semantics/encoding/libraries/toml';
import { directionWithin, encodingOf, failuresOf, takeoverOf } from '../../src/semantics/encoding/model';
import { crossesPointer } from '../../src/semantics/members/lookup';
import { pathText } from '../../src/semantics/members/member-text';
import { ownerOf } from '../../src/semantics/members/owners';
import { declaredType, underlying } from '../../src/semantics/types/declared-types';
import { dereference } from '../../src/semantics/types/types';
import type { TypeSpec } from '../../src/syntax/ast';
import { randomEncodedStructs } from '../diagnostics/random-encoded-structs';
import { ask, createWorkspace, TESTDATA } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';

const structs = randomEncodedStructs(1307, 120);
const source = [
  'package main\ntype Number int',
  ...structs.map((each) => each.source),
  `func init() { subjects = []any{${structs.map(({ name }) => `${name}{}`)}} }`,
].join('\n');

const { checker, file } = ask(
  createWorkspace([
    ['go.mod', 'module example.com/m\ngo 1.27\n'],
    ['types.go', source],
  ]).workspace,
  'types.go',
);
const types = file.declarations
  .filter(({ kind, names }) => kind === 'type' && names[0] !== 'Number')
  .map((declaration) => declaredType(checker, file.parse(declaration).content as TypeSpec));

/** The oracle is compiled once, by the first test. */
const verdicts = lazy((): Record<string, { encode?: string; decode?: Record<string, string> }[]> => {
  const oracle = join(TESTDATA, 'oracles/encoders');
  const files = readdirSync(oracle).map((name): [string, string] => [
    name,
    readFileSync(join(oracle, name), 'utf8'),
  ]);
  // SQLite compiles several times faster without optimisation.
  const env = { ...GO_VARIABLES, CGO_ENABLED: '1', CGO_CFLAGS: '-O0' };
  return JSON.parse(run('go', ['run', '.'], { cwd: temporaryFolder([...files, ['types.go', source]]), env }));
});

const isNumber = (field) => underlying(checker, field.type()).kind === 'basic';
const listText = (items: string[]) => `[${items.sort().join(' ')}]`;
const hookText = ({ member }) => `hook ${ownerOf(checker, member).name}.${member.name}`;

/** The hooks of the values within a struct. One that runs ends the run. */
function hooksWithin(type, encoder, direction): string[] {
  return fieldPlan(checker, type, encoder, 'encode').fields.flatMap((each) => {
    if (each.fate.kind !== 'keyed') return [];
    const [inner, within] = [dereference(each.field.type()), directionWithin(encoder, direction, each)];
    const { method } = takeoverOf(checker, inner, encoder, within);
    return method ? [hookText(method)] : hooksWithin(inner, encoder, within);
  });
}

/** Where a struct has several faults, the model does not say which is met first. */
function outcomesOfEncoding(type, encoder): string[] {
  const { hook, keys } = encodingOf(checker, type, encoder, 'encode');
  // A TOML document cannot be a string, which pelletier sees before it calls the method.
  if (hook) return [hookText(hook), ...(encoder === PELLETIER_TOML ? ['error'] : [])];
  const failures = failuresOf(checker, type, encoder, 'value').filter(({ onlyWhile }) => onlyWhile !== 'nil');
  const ends = [...failures.map(({ effect }) => effect), ...hooksWithin(type, encoder, 'value')];
  if (ends.length > 0) return ends;
  return [
    listText(
      keys.map(({ key, path, field }) => (isNumber(field) ? `${key}=${pathText([...path, field])}` : key)),
    ),
  ];
}

/** Nothing where the key is that of a struct, which a number does not fit. */
function outcomesOfDecoding(type, encoder, key: string): string[] | undefined {
  const { hook, plan } = encodingOf(checker, type, encoder, 'decode');
  // The hook is reached through a nil pointer.
  if (hook && crossesPointer(hook.path)) return [hookText(hook), 'panic', 'error'];
  // sqlx takes a struct in which it sees no field for one column.
  if (
    !hook &&
    encoder === SQLX &&
    plan.fields.every(({ fate }) => ['unexported', 'omitted'].includes(fate.kind))
  )
    return ['error'];
  // `UnmarshalText` takes no mapping, so the fields are lost to an error.
  if (hook) return [hookText(hook), ...(hook.member.name === 'UnmarshalText' ? ['error'] : [])];
  const targets = plan.fields.filter((each) => each.fate.kind === 'keyed' && each.key === key);
  if (!targets.every(({ field }) => isNumber(field))) return undefined;
  const reached = targets.flatMap((each) => [each, ...ancestorsOf(each)]);
  const failures = plan.failures.filter(({ needsKey, fields }) => !needsKey || reached.includes(fields[0]));
  if (failures.length > 0) return failures.map(({ effect }) => effect);
  return [listText(targets.map((each) => pathText([...pathTo(each), each.field])))];
}

const LIBRARIES = [
  ...ENCODERS.map(encoderName),
  'go.yaml.in/yaml/v2',
  'github.com/go-viper/mapstructure/v2 squash',
];

test.each(LIBRARIES)(
  'the model agrees with %s on random structs',
  (library) => {
    const [importPath, option] = library.split(' ');
    const encoder = option
      ? encoderAt(importPath).configured({ squash: true, tag: undefined })
      : encoderAt(importPath);
    const disagreements: string[] = [];
    let withKeys = 0;
    for (const [index, { encode, decode = {} }] of verdicts()[library].entries()) {
      const compare = (what: string, actual: string, allowed: string[] | undefined) => {
        if (allowed && !allowed.includes(actual))
          disagreements.push(
            `${what}: ${actual}, and not ${allowed.join(' or ')}, for ${structs[index].source}`,
          );
        if (allowed && /^\[./.test(actual) && actual !== '[]') withKeys++;
      };
      if (encode) compare('encoding', encode, outcomesOfEncoding(types[index], encoder));
      for (const [key, actual] of Object.entries(decode))
        compare(`decoding ${key}`, actual, outcomesOfDecoding(types[index], encoder, key));
    }
    expect(disagreements).toEqual([]);
    expect(withKeys).toBeGreaterThan(structs.length / 4);
  },
  600_000,
);
