// Holds the model of a type against reflect, go/types and encoding/json.

import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TypeModel } from '../../../server/src/ide/type-view/model/type-model';
import { subjectOf } from '../../../server/src/ide/type-view/subject';
import { Checker } from '../../../server/src/semantics/checker';
import { JSON_V1 } from '../../../server/src/semantics/encoding/libraries/json';
import { encodingOf, keysIn } from '../../../server/src/semantics/encoding/model';
import { underlying } from '../../../server/src/semantics/types/declared-types';
import { resolveType } from '../../../server/src/semantics/types/type-expressions';
import { dereference } from '../../../server/src/semantics/types/types';
import { runGo } from '../../support/go';
import { loadOrThrow, openWorkspace } from '../../support/product';
import { projectPath } from '../../support/project';
import { type Comparison, compareFacts } from './comparison';

export interface NamedType {
  readonly importPath: string;
  readonly name: string;
}

/** `folder` holds the module example.com/m, from which the types can be imported. */
export async function compareMembers(folder: string, types: readonly NamedType[]): Promise<Comparison> {
  const path = join(folder, 'subjects/subjects.go');
  mkdirSync(join(folder, 'subjects'));
  writeFileSync(path, subjectsSource(types));
  cpSync(projectPath('testdata/oracles/members'), join(folder, 'oracle'), { recursive: true });
  const expected = runGo(['run', './oracle'], folder).split('\n').filter(Boolean);

  const { file, program } = loadOrThrow((await openWorkspace(folder)).snapshot(), path);
  const ours = file.declarations.flatMap((declaration, number) => {
    const { content } = file.parse(declaration);
    if (content.kind !== 'valueSpec' || !content.type) return [];
    const checker = new Checker(program);
    const model = new TypeModel(checker, subjectOf(dereference(resolveType(checker, content.type))));
    return factsOf(model).map((fact) => `${number} ${fact}`);
  });
  const named = (fact: string): string =>
    fact.replace(/^\d+/, (number) => `${types[Number(number)]?.importPath}.${types[Number(number)]?.name}`);
  return compareFacts(types.length, expected.map(named), ours.map(named));
}

function subjectsSource(types: readonly NamedType[]): string {
  const paths = [...new Set(types.map(({ importPath }) => importPath))];
  return [
    'package subjects',
    ...paths.map((path, number) => `import p${number} "${path}"`),
    ...types.map(({ importPath, name }, number) => `var V${number} *p${paths.indexOf(importPath)}.${name}`),
    `var All = []any{${types.map((_, number) => `V${number}`).join(', ')}}\n`,
  ].join('\n');
}

/** In the oracle's words. */
function factsOf(model: TypeModel): string[] {
  const { checker, subject, layout, tree, json } = model;
  const members = tree.all.map((entry) => model.factsOf(entry));
  const selectors = members
    .filter(({ name }) => name !== '_')
    .flatMap(({ kind, path, name, status, pointerOnly }) => {
      const selector = [...path, name].join('.');
      const sets =
        kind === 'method' && status === 'visible' ? [`method sets ${selector} ${!pointerOnly} true`] : [];
      return [`selects ${kind} ${selector} ${status}`, ...sets];
    });
  const common = [
    `size ${layout?.size} ${layout?.alignment}`,
    ...selectors,
    ...model.unresolvedReasons.map(({ missing }) => missing),
  ];
  if (underlying(checker, subject.type).kind !== 'struct') return common;
  const fields = members
    .filter(({ inVisibleFields }) => inVisibleFields)
    .map(
      ({ name, index, offset = 'none', size, tag = '' }, order) =>
        `field ${order} ${name} [${index?.join(' ')}] at ${offset} size ${size} tag ${Buffer.from(tag).toString('hex')}`,
    );
  // The oracle also finds the keys that a refused type would have.
  const { failure, plan } = encodingOf(checker, subject.type, JSON_V1);
  const keys = (failure ? keysIn(plan) : json.keys).map(({ key }, order) => `json key ${order} ${key}`);
  if (failure) keys.push('json refuses the type');
  return [...common, ...fields, ...keys, ...(json.methods.value ? ['json taken over'] : [])];
}
