// Marker fixtures. docs/contributing.md describes the format.

import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { AnalysisHost, type FileContext } from '../../src/analysis/analysis';
import type { Place } from '../../src/syntax/place';
import { isUnresolved } from '../../src/workspace/program';
import { Workspace } from '../../src/workspace/workspace';
import { MemoryFileSystem } from './memory-file-system';
import { parseTxtar } from './txtar';

export const TESTDATA = join(import.meta.dirname, '../../../testdata');
export const ROOT = '/project';
const CURSOR = '‸';
const MARKER = /^\s*\/\/@ (\S+) ("(?:[^"\\]|\\.)*") ?(.*)$/;
const CONTINUATION = /^\s*\/\/@ {3}(.*)$/;

export interface Marker {
  verb: string;
  /** Relative to `ROOT`. */
  path: string;
  offset: number;
  target: string;
  /** The rest of the marker's line, and its continuation lines. */
  wanted: string;
}

export interface Fixture {
  name: string;
  /** Without their marker lines. A `go.mod` for Go 1.27 is added where the archive has none. */
  files: Map<string, string>;
  markers: Marker[];
}

export interface MarkerContext extends FileContext {
  offset: number;
  marker: Marker;
  fixture: Fixture;
}

/** Gives the text that the marker's `wanted` must equal. */
export type Verb = (context: MarkerContext) => string | Promise<string>;

export function readFixtures(folder: string): Fixture[] {
  const names = readdirSync(join(TESTDATA, folder)).filter((name) => name.endsWith('.txtar'));
  return names.map((name) => {
    const markers: Marker[] = [];
    const files = new Map([['go.mod', 'module example.com/m\n\ngo 1.27\n']]);
    for (const [path, text] of parseTxtar(readFileSync(join(TESTDATA, folder, name), 'utf8'))) {
      files.set(path, extractMarkers(path, text, markers));
    }
    return { name, files, markers };
  });
}

export function runFixtures(folder: string, verbs: Record<string, Verb>): void {
  describe.each(readFixtures(folder))(`${folder}/$name`, (fixture) => {
    const { workspace } = createWorkspace(fixture.files);
    test.each(fixture.markers)('$verb $target in $path', async (marker) => {
      const context = { ...ask(workspace, marker.path), offset: marker.offset, marker, fixture };
      const place = placeText({ file: context.file, start: marker.offset, end: marker.offset });
      expect(await verbs[marker.verb](context), place).toBe(marker.wanted);
    });
  });
}

/** A workspace in memory, with the miniature standard library of testdata/goroot. */
export function createWorkspace(files: Iterable<[string, string]>) {
  const fileSystem = new MemoryFileSystem({
    ...miniatureGoroot(),
    ...Object.fromEntries([...files].map(([path, text]) => [`${ROOT}/${path}`, text])),
  });
  const environment = { GOROOT: '/goroot', GOMODCACHE: '/modcache', GOOS: 'linux', GOARCH: 'amd64' };
  const workspace = new Workspace({ fileSystem, environment });
  workspace.setFolders([ROOT]);
  return { workspace, fileSystem };
}

export function ask(workspace: Workspace, path: string): FileContext {
  const loaded = new AnalysisHost(workspace).analysis().load(`${ROOT}/${path}`);
  if (isUnresolved(loaded)) throw new Error(loaded.missing);
  return loaded;
}

/** `point.go: type Point struct{ «X» int }`. */
export function placeText({ file, start, end }: Place): string {
  const { line } = file.lines.positionAt(start);
  const before = file.text.slice(file.lines.lineStart(line), start).trimStart();
  const after = file.text.slice(end, Math.max(end, file.lines.lineEnd(line)));
  return `${file.path.replace(`${ROOT}/`, '')}: ${before}«${file.text.slice(start, end)}»${after}`;
}

function miniatureGoroot(): Record<string, string> {
  const folder = join(TESTDATA, 'goroot');
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [
      `/goroot/${relative(folder, path).replaceAll('\\', '/')}`,
      readFileSync(path, 'utf8'),
    ]),
  );
}

function extractMarkers(path: string, text: string, markers: Marker[]): string {
  let source = '';
  let lastLine = '';
  for (const line of text.split(/(?<=\n)/)) {
    const [, verb, quoted, wanted] = MARKER.exec(line.trimEnd()) ?? [];
    const continuation = CONTINUATION.exec(line.trimEnd());
    if (verb) {
      const target: string = JSON.parse(quoted);
      markers.push({
        verb,
        path,
        target,
        wanted,
        offset: source.length - lastLine.length + find(lastLine, target),
      });
    } else if (continuation) {
      const marker = markers[markers.length - 1];
      marker.wanted += (marker.wanted ? '\n' : '') + continuation[1];
    } else if (line.trimStart().startsWith('//@')) {
      throw new Error(`${path}: malformed marker: ${line}`);
    } else {
      source += line;
      lastLine = line;
    }
  }
  return source;
}

/** The cursor stands at `‸`, or else on the target's last name. */
function find(line: string, target: string): number {
  const text = target.replace(CURSOR, '');
  const start = line.indexOf(text);
  if (start < 0 || line.includes(text, start + 1))
    throw new Error(`"${text}" must stand exactly once in: ${line}`);
  return (
    start +
    (target.includes(CURSOR) ? target.indexOf(CURSOR) : Math.max(0, text.search(/[\p{L}\d_]+[^\p{L}\d_]*$/u)))
  );
}
