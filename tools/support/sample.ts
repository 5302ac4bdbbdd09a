import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LineIndex } from '../../server/src/base/line-index';
import { projectPath } from './project';

/** A small module that needs no Go, and shows a bug, the hover, the owner and the quick fix. */
export const SAMPLE_FOLDER: string = projectPath('client/walkthrough/sample');

/** One-based, as editors and the command line count. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Where `text` starts in a file of the sample. */
function findInSample(text: string, file = 'main.go'): Position {
  const source = readFileSync(join(SAMPLE_FOLDER, file), 'utf8');
  const offset = source.indexOf(text);
  if (offset < 0) throw new Error(`the sample has no "${text}"`);
  const { line, column } = new LineIndex(source).positionAt(offset);
  return { line: line + 1, column: column + 1 };
}

export const SAMPLE = {
  selector: findInSample('X - circle.Radius'),
  key: findInSample('X: 1'),
  member: findInSample('X, Y int'),
  owner: findInSample('Point struct'),
} as const;

export const SAMPLE_BUG: Position = findInSample('Admin Account', 'login/login.go');
