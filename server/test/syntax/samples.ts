import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SourceFile } from '../../src/syntax/source-file';
import { readFixtures, TESTDATA } from '../support/fixtures';
import { outline } from './outline';

export const TRAPS = readFileSync(join(TESTDATA, 'syntax/traps.go'), 'utf8');

export function source(text: string) {
  return new SourceFile('/m/a.go', text);
}

export function outlines(file: SourceFile) {
  return file.declarations.map((declaration) => outline(file.parse(declaration).content));
}

/** The files of the hover fixtures that have no syntax error. */
export const SOUND_FILES = readFixtures('ide/hover')
  .flatMap(({ files }) => [...files].filter(([path]) => path.endsWith('.go')))
  .map(([, text]) => source(text))
  .filter(
    (file) => file.declarations.length > 0 && file.declarations.every((each) => !file.parse(each).repaired),
  );
