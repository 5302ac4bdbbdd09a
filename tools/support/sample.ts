import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LineIndex } from '../../server/src/base/line-index';
import { projectPath } from './project';

/** A small module that needs no Go, and shows the hover, the owner and the quick fix. */
export const SAMPLE_FOLDER: string = projectPath('client/walkthrough/sample');

/** One-based, as editors and the command line count. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Where `text` starts in the sample's main.go. */
function findInSample(text: string): Position {
  const source = readFileSync(join(SAMPLE_FOLDER, 'main.go'), 'utf8');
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
