import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { decodeSource, encodeSource } from '../../../server/src/base/encoding';
import type { Span } from '../../../server/src/base/span';
import { endOfLine } from '../../../server/src/syntax/lexer/scanner';
import { SourceFile } from '../../../server/src/syntax/source-file';
import { outline } from '../../../server/test/syntax/outline';
import { GO_VARIABLES } from '../../support/go';
import { projectPath } from '../../support/project';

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
  /** Differences in code that is marked as wrong. go/parser accepts more than the language does. */
  markedWrong: number;
  readonly differences: string[];
}

/** How Go's own tests mark code that must not compile. */
const ERROR_MARK = /\/[/*] *(?:GC_|GCCGO_)?ERROR/;

/** Holds the shape and spans of every lowered tree against go/parser's. The parser must be loaded. */
export async function compareWithGo(paths: readonly string[]): Promise<Comparison> {
  const go = spawn('go', ['run', '.'], {
    cwd: projectPath('tools/conformance/syntax'),
    env: GO_VARIABLES,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const closed = once(go, 'close');
  go.stdin.end(paths.join('\n'));
  const comparison: Comparison = { files: 0, declarations: 0, rejected: 0, markedWrong: 0, differences: [] };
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
  const check = ({ start, end }: Span, ours: string, theirs: string): void => {
    if (ours === theirs) return;
    if (ERROR_MARK.test(file.text.slice(start, endOfLine(file.text, end)))) {
      comparison.markedWrong++;
      return;
    }
    let at = 0;
    while (ours[at] === theirs[at]) at++;
    const excerpt = (text: string): string => text.slice(Math.max(0, at - 60), at + 100);
    const line = file.lines.positionAt(start).line + 1;
    comparison.differences.push(`${path}:${line}\n  ours: ${excerpt(ours)}\n  Go's: ${excerpt(theirs)}`);
  };
  const { header } = file;
  const top = { start: 0, end: header.importDecls.at(-1)?.end ?? 0 };
  check(top, `${header.imports.map((spec) => spec.path)} ${header.generated}`, `${imports} ${generated}`);
  check(top, `${file.declarations.length} declarations`, `${declarations.length} declarations`);
  const place = byteOffsets(file.text);
  file.declarations.forEach((declaration, index) => {
    let ours: string;
    try {
      const { content, repaired } = file.parse(declaration);
      ours = (repaired ? 'repaired ' : '') + outline(content, place);
    } catch (error) {
      ours = String(error);
    }
    check(declaration, ours, declarations[index] ?? '');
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
