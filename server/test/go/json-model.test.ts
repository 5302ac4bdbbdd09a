import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { GO_VARIABLES } from '../../../tools/support/go';
import { run } from '../../../tools/support/run';
import { RULES } from '../../src/diagnostics/rule-list';
import { diagnoseFile } from '../../src/diagnostics/runner';
import { DIRECTIONS } from '../../src/semantics/encoding/encoder';
import { JSON_V1 } from '../../src/semantics/encoding/libraries/json';
import { encodingOf, takeoverOf } from '../../src/semantics/encoding/model';
import type { Selection } from '../../src/semantics/members/lookup';
import { pathText } from '../../src/semantics/members/member-text';
import { ownerOf } from '../../src/semantics/members/owners';
import { declaredType, underlying } from '../../src/semantics/types/declared-types';
import type { TypeSpec } from '../../src/syntax/ast';
import { randomStructs } from '../diagnostics/random-structs';
import { ask, createWorkspace, TESTDATA } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';

interface Verdict {
  Name: string;
  Value: string;
  Pointer: string;
  Decode: string;
  Keys: string[];
  Undecodable: string[];
}

const structs = randomStructs(527, 240);
const names = structs.map(({ name }) => name);
const types = [
  'package main\nimport ("encoding/json"; "errors")\ntype Number int\ntype number int',
  ...structs.map(({ source }) => source),
  `var subjects = []any{${names.map((name) => `${name}{}`)}}`,
  'func encodeAll() { json.Marshal(subjects) }',
  ...names.map(
    (name) => `func decode${name}() { json.Marshal(new(${name})); json.Unmarshal(nil, new(${name})) }`,
  ),
].join('\n');
const files = new Map([
  ['go.mod', 'module example.com/m\ngo 1.26\n'],
  ['types.go', types],
]);

function modelled(toolchain: string) {
  const { workspace, fileSystem } = createWorkspace(files);
  fileSystem.write('/goroot/VERSION', toolchain);
  const { checker, file } = ask(workspace, 'types.go');
  const ran = (method?: Selection) =>
    method ? `${ownerOf(checker, method.member).name}.${method.member.name}` : '';
  const declarations = file.declarations.filter((each) => names.includes(each.names[0]));
  return declarations.map((declaration) => {
    const type = declaredType(checker, file.parse(declaration).content as TypeSpec);
    const model = encodingOf(checker, type, JSON_V1);
    const keys = model.keys.map(({ key, path, field }) =>
      underlying(checker, field.type()).kind === 'basic' ? `${key}=${pathText([...path, field])}` : key,
    );
    const [Value, Pointer, Decode] = DIRECTIONS.map((each) =>
      ran(takeoverOf(checker, type, JSON_V1, each).method),
    );
    return { Name: declaration.names[0], Value, Pointer, Decode, Keys: keys, unresolved: model.unresolved };
  });
}

async function jsonFindings() {
  const others = RULES.filter(({ code }) => code !== 'json-conflict' && code !== 'promoted-marshaler');
  const context = ask(createWorkspace(files).workspace, 'types.go');
  return (await diagnoseFile(context, Object.fromEntries(others.map(({ code }) => [code, 'off']))))
    .diagnostics;
}

function familyOf(name: string) {
  return name.slice(1, name.indexOf('x'));
}

function listAfter(lead: RegExp, message: string) {
  return (lead.exec(message)?.[1] ?? '').split(/, | and /).filter((item) => !/^(\d+ more)?$/.test(item));
}

/** Runs encoding/json, and holds the model against it. */
function agreedVerdicts(toolchain: string) {
  const oracle = readFileSync(join(TESTDATA, 'oracles/json/main.go'), 'utf8');
  const cwd = temporaryFolder([...files, ['main.go', oracle]]);
  const verdicts: Verdict[] = JSON.parse(
    run('go', ['run', '.'], { cwd, env: { ...GO_VARIABLES, GOTOOLCHAIN: toolchain } }),
  );
  for (const [index, answer] of modelled(toolchain).entries()) {
    const { Undecodable, ...expected } = verdicts[index];
    // Go 1.26 panics where it would call a method of an unexported embedded struct.
    if (expected.Value !== 'panic') expect(answer, structs[index].source).toEqual(expected);
  }
  expect(verdicts.filter(({ Value }) => Value === 'panic').length).toBeLessThan(verdicts.length / 50);
  return verdicts;
}

test('the JSON model agrees with the encoding/json of Go 1.26', () => {
  agreedVerdicts('go1.26.8');
});

test('the JSON model and rules agree with encoding/json on random structs', async () => {
  const verdicts = agreedVerdicts(GO_VARIABLES.GOTOOLCHAIN);
  const byName = new Map(verdicts.map((verdict) => [verdict.Name, verdict]));
  const checked = { tie: 0, cover: 0, pointer: 0, takeover: 0, rivals: 0 };
  const reported = new Set<string>();
  for (const { span, message: whole } of await jsonFindings()) {
    const [message] = whole.split('; ');
    const { Name, Value, Pointer, Decode, Keys, Undecodable } = byName.get(types.slice(span.start, span.end));
    const keys = listAfter(/ keys? (".*")/, message).map((key) => JSON.parse(key));
    const written = Keys.map((entry) => entry.split('=')[0]);
    if (message.includes('runs only the promoted')) {
      checked.takeover++;
      for (const method of listAfter(/promoted (.*?), and /, message))
        expect([Value, Pointer, Decode], message).toContain(method.split('.').slice(-2).join('.'));
    } else if (message.includes('cancel out')) {
      checked.rivals++;
      const ran = [Value, Pointer, Decode].map((method) => method.split('.')[1]);
      for (const rival of listAfter(/^(.*) cancel out/, message))
        expect(ran, message).not.toContain(rival.split('.').at(-1));
    } else if (message.includes('cannot allocate')) {
      checked.pointer++;
      for (const key of keys) reported.add(`${familyOf(Name)} ${key}`);
      if (!Value) expect(Undecodable, message).toEqual(expect.arrayContaining(keys));
    } else if (message.includes('does not hide')) {
      checked.cover++;
      if (!Value) expect(written, message).toContain(keys[0]);
    } else if (message.includes('share the JSON')) {
      checked.tie++;
      for (const key of keys) expect(written, message).not.toContain(key);
    }
  }
  for (const [kind, count] of Object.entries(checked)) expect(count, kind).toBeGreaterThan(4);
  // A finding stands on the innermost struct that has the fault, which is of the same family.
  const missed = verdicts.filter(({ Name, Undecodable }) =>
    Undecodable.some((key) => !reported.has(`${familyOf(Name)} ${key}`)),
  );
  expect(missed).toEqual([]);
});
