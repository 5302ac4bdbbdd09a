// The hovers that are timed, with the answers that go/types wants.

import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Position } from 'vscode-languageserver';
import { LineIndex } from '../../server/src/base/line-index';
import { headlineOf } from '../conformance/selectors/compare';
import { unitOffset } from '../conformance/selectors/source-text';
import type { Corpus } from '../support/corpora';
import { type LanguageClient, uriOf } from '../support/language-client';
import { oracle, type Verdict } from '../support/oracle';
import { timed } from './figures';
import type { Server } from './servers';

export interface Question {
  readonly uri: string;
  readonly position: Position;
  readonly name: string;
  readonly headline: string;
}

/** Every promoted selection of one file, in source order. */
export type Questions = readonly [Question, ...Question[]];

/** For each package, the questions of the file that has the most. Tests are left out. */
export async function questionsByPackage(corpus: Corpus): Promise<Questions[]> {
  const best = new Map<string, Questions>();
  for await (const verdict of oracle(corpus)) {
    const [first, ...others] = verdict.file.endsWith('_test.go') ? [] : questionsIn(verdict);
    const folder = dirname(verdict.file);
    if (first && others.length >= (best.get(folder)?.length ?? 0)) best.set(folder, [first, ...others]);
  }
  return [...best.values()];
}

function questionsIn({ file, members }: Verdict): Question[] {
  const lines = new LineIndex(readFileSync(file, 'utf8'));
  return members
    .filter(({ depth }) => depth > 0)
    .flatMap((member) => member.uses.map(({ offset }) => ({ member, offset })))
    .sort((a, b) => a.offset - b.offset)
    .map(({ member, offset }): Question => {
      const { line, column } = lines.positionAt(unitOffset({ file, offset }));
      const position = { line, character: column };
      return { uri: uriOf(file), position, name: member.name, headline: headlineOf(member) };
    });
}

/** Times one hover, and fails on a wrong one. gopls need only name the member. */
export async function ask(server: Server, client: LanguageClient, question: Question): Promise<number> {
  const { uri, position, name, headline } = question;
  let answer = '';
  const milliseconds = await timed(async () => {
    answer = await client.hover(uri, position);
  });
  if (server.name === 'gopls' ? answer.includes(name) : answer.split('\n')[0] === headline)
    return milliseconds;
  throw new Error(`${server.name} at ${uri}:${position.line + 1}: wanted "${headline}", got "${answer}"`);
}
