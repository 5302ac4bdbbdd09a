import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { decodeSource, encodeSource } from '../../server/src/base/encoding';
import { SourceFile } from '../../server/src/syntax/source-file';
import { outline } from '../../server/test/syntax/outline';
import { GO_VARIABLES } from '../support/go';
import { projectPath } from '../support/project';

interface Report {
  readonly path: string;
  readonly declarations: readonly string[] | null;
  readonly imports: readonly string[];
  readonly generated: boolean;
}

export interface Comparison {
  files: number;
  declarations: number;
  /** Files that go/parser rejects, and that therefore have no right tree. */
  rejected: number;
  readonly differences: string[];
}

export function goFilesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith('.go'))
    .map((entry) => resolve(entry.parentPath, entry.name));
}

/** Holds the shape and spans of every lowered tree against go/parser's. The parser must be loaded. */
export async function compareWithGo(paths: readonly string[]): Promise<Comparison> {
  const go = spawn('go', ['run', '.'], {
    cwd: projectPath('tools/syntax-check'),
    env: GO_VARIABLES,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const closed = once(go, 'close');
  go.stdin.end(paths.join('\n'));
  const comparison: Comparison = { files: 0, declarations: 0, rejected: 0, differences: [] };
  for await (const line of createInterface(go.stdout)) compareFile(JSON.parse(line), comparison);
  const [status] = await closed;
  if (status !== 0) throw new Error(`go run ended with status ${status}`);
  return comparison;
}

function compareFile({ path, declarations, imports, generated }: Report, comparison: Comparison): void {
  if (!declarations) {
    comparison.rejected++;
    return;
  }
  comparison.files++;
  comparison.declarations += declarations.length;
  const file = new SourceFile(path, decodeSource(readFileSync(path)));
  const check = (offset: number, ours: string, theirs: string): void => {
    if (ours === theirs) return;
    let at = 0;
    while (ours[at] === theirs[at]) at++;
    const excerpt = (text: string): string => text.slice(Math.max(0, at - 60), at + 100);
    const line = file.lines.positionAt(offset).line + 1;
    comparison.differences.push(`${path}:${line}\n  ours: ${excerpt(ours)}\n  Go's: ${excerpt(theirs)}`);
  };
  const { header } = file;
  check(0, `${header.imports.map((spec) => spec.path)} ${header.generated}`, `${imports} ${generated}`);
  check(0, `${file.declarations.length} declarations`, `${declarations.length} declarations`);
  const place = byteOffsets(file.text);
  file.declarations.forEach((declaration, index) => {
    let ours: string;
    try {
      ours = outline(file.parse(declaration).content, place);
    } catch (error) {
      ours = String(error);
    }
    check(declaration.start, ours, declarations[index] ?? '');
  });
}

function byteOffsets(text: string): (offset: number) => number {
  const offsets = new Int32Array(text.length + 1);
  let at = 0;
  let bytes = 0;
  for (const character of text) {
    at += character.length;
    bytes += character < '\x80' ? 1 : encodeSource(character).length;
    offsets[at] = bytes;
  }
  return (offset) => offsets[offset] ?? -1;
}
