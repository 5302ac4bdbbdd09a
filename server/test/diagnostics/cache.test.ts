import { mkdirSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AnalysisHost } from '../../src/analysis/analysis';
import { DiskCache, userCacheFolder } from '../../src/base/disk-cache';
import { BodyCache } from '../../src/diagnostics/check/body-cache';
import { checkWithCache, ResultCache } from '../../src/diagnostics/check/result-cache';
import { embedsight, goMod, WITHOUT_GO } from '../support/command';
import { createWorkspace, ROOT } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';

/** Enough functions that those behind them are in another part of their file. */
const padding = (prefix: string) =>
  Array.from({ length: 30 }, (_, index) => `func ${prefix}${index}() {}`).join('\n');

/** Each `«a¦b»` is a choice. They change bodies, declarations and imports that findings in other files rest on. */
const PROJECT: Record<string, string> = {
  'go.mod': 'module example.com/m\n\ngo «1.27¦1.26»\n',
  'base/base.go': `package base

func pad() { «¦println("a longer body moves what follows")» }

type Stamp struct{ At int }

func (Stamp) «MarshalJSON¦Marshal»() ([]byte, error) { return nil, nil }

type Options struct{ Port int }

type Conn interface{ Close() }
`,
  'model/model.go': `package model

import "example.com/m/base"

type Event struct {
	«base.Stamp¦Stamp base.Stamp»
	Name string
}

type Server struct{ *base.Options }

type Traced struct{ base.Conn }

func (t Traced) Close() { t.Conn.Close() }

var _ = Event{«¦At: 1»}
`,
  'model/make.go': `package model

import "example.com/m/base"

var _ base.Conn

func NewServer() *Server { return &Server{«¦Options: &base.Options{}»} }

${padding('b')}

func Trace(c base.Conn) base.Conn { return «Traced{c}¦c» }
`,
  'sink/sink.go': `package sink

import "encoding/json"

func Write(v any) { «¦println(); »«json.Marshal(v)¦json.Marshal(1)» }

${padding('a')}

func Probe(v any) { «_, _ = v.(interface{ Flush() })¦» }
`,
  'app/app.go': `package app

import (
	"example.com/m/model"
	"example.com/m/sink"
)

func first() {
	«¦//embedsight:ignore nil-embedded unused»
	«¦println("a longer body moves the findings of other parts")»
}

${padding('c')}

func run() {
	sink.Write(«model.Event{}¦nil»)
	sink.Probe(model.Trace(nil))
	model.NewServer().«Port¦Options» = «1¦nil»
}
`,
  'app/extra.go': `«¦//go:build never\n\n»package app

import "example.com/m/model"

var _ model.Server

func later() { «¦sink := model.Event{}; _ = sink; { » }
`,
};

const CHOICE = /«([^¦]*)¦([^»]*)»/g;
const CHOICES = Object.values(PROJECT).join('').match(CHOICE).length;

function filesWith(flipped: Set<number>) {
  let index = 0;
  const pick = (_, first, second) => (flipped.has(index++) ? second : first);
  return new Map(Object.entries(PROJECT).map(([path, text]) => [path, text.replace(CHOICE, pick)]));
}

async function resultsOf(workspace, cache: ResultCache | undefined, checked: string[] = []) {
  const host = new AnalysisHost(workspace);
  const results = [];
  const bodies = new BodyCache(100);
  const release = (declarations, read) => {
    checked.push(declarations[0].file.path);
    bodies.release(declarations, read);
  };
  for (const folder of ['app', 'base', 'model', 'sink']) {
    const paths = workspace.snapshot().folderFiles(`${ROOT}/${folder}`);
    results.push(...(await checkWithCache(host.analysis(), paths, cache, { severities: {}, release })));
  }
  return results;
}

function memoryCache() {
  const entries = new Map<string, string>();
  return new ResultCache(
    { read: (name) => entries.get(name), write: (name, text) => entries.set(name, text) },
    '1',
  );
}

test('after any series of edits, a cached run gives what a fresh one does', async () => {
  const seen = new Set<string>();
  const edits = fc.array(fc.record({ choice: fc.nat(CHOICES - 1), inBuffer: fc.boolean() }), {
    minLength: 4,
    maxLength: 10,
  });
  const property = fc.asyncProperty(edits, async (series) => {
    const flipped = new Set<number>();
    const { workspace, fileSystem } = createWorkspace(filesWith(flipped));
    const cache = memoryCache();
    await resultsOf(workspace, cache);
    for (const { choice, inBuffer } of series) {
      const before = filesWith(flipped);
      if (!flipped.delete(choice)) flipped.add(choice);
      for (const [path, text] of filesWith(flipped)) {
        if (text === before.get(path)) continue;
        workspace.closeBuffer(`${ROOT}/${path}`);
        if (inBuffer) workspace.setBuffer(`${ROOT}/${path}`, text);
        else fileSystem.write(`${ROOT}/${path}`, text);
      }
      const fresh = await resultsOf(createWorkspace(filesWith(flipped)).workspace, undefined);
      expect(await resultsOf(workspace, cache)).toEqual(fresh);
      for (const { code } of fresh.flatMap(({ diagnostics }) => diagnostics)) seen.add(code);
    }
  });
  await fc.assert(property, { seed: 17, numRuns: 40, endOnFailure: true });
  expect([...seen]).toEqual(expect.arrayContaining(['promoted-key']));
});

test('a changed body costs only the files that looked into it', async () => {
  const { workspace, fileSystem } = createWorkspace(filesWith(new Set()));
  const cache = memoryCache();
  await resultsOf(workspace, cache);
  const checked: string[] = [];
  await resultsOf(workspace, cache, checked);
  expect(checked).toEqual([]);
  fileSystem.write(
    `${ROOT}/app/extra.go`,
    filesWith(new Set()).get('app/extra.go').replace('{  }', '{ println() }'),
  );
  await resultsOf(workspace, cache, checked);
  expect(checked).toContain(`${ROOT}/app/extra.go`);
  expect(checked).not.toContain(`${ROOT}/sink/sink.go`);
});

test('a body that nobody looked into costs only its own part of its file', async () => {
  const files = filesWith(new Set());
  const sink = `${files.get('sink/sink.go')}\nfunc other() { println(1) }\n`;
  const { workspace, fileSystem } = createWorkspace(files.set('sink/sink.go', sink));
  const cache = memoryCache();
  await resultsOf(workspace, cache);
  const checked: string[] = [];
  fileSystem.write(`${ROOT}/sink/sink.go`, sink.replace('println(1)', 'println(1, 1)'));
  await resultsOf(workspace, cache, checked);
  expect(checked).toEqual([`${ROOT}/sink/sink.go`]);
  fileSystem.write(`${ROOT}/sink/sink.go`, sink.replace('json.Marshal(v)', 'json.Marshal(1)'));
  await resultsOf(workspace, cache, checked);
  expect(checked).toContain(`${ROOT}/model/model.go`);
});

test('the command gives the same with a cache that is cold, warm, damaged, unwritable or passed by', () => {
  const folder = temporaryFolder([
    goMod('1.26'),
    ['a.go', 'package m\n\ntype A struct{ X int }\ntype B struct{ A }\n\nvar _ = B{X: 1}\n'],
  ]);
  const home = temporaryFolder([['file', '']]);
  const run = (cache: string, ...flags: string[]) =>
    embedsight(folder, ['check', ...flags], { ...WITHOUT_GO, XDG_CACHE_HOME: join(home, cache) });
  const wanted = run('unused', '--no-cache');
  expect(wanted.stdout).toContain('(promoted-key)');
  expect(readdirSync(home)).toEqual(['file']);
  expect([run('cache'), run('cache'), run('file')]).toEqual([wanted, wanted, wanted]);
  const entries = readdirSync(join(home, 'cache/embedsight')).map((name) =>
    join(home, 'cache/embedsight', name),
  );
  const sizes = () => entries.map((entry) => statSync(entry).size);
  const whole = sizes();
  for (const entry of entries) truncateSync(entry, statSync(entry).size - 9);
  expect(run('cache')).toEqual(wanted);
  expect(sizes()).toEqual(whole);
  expect(run('cache', '--severity', 'promoted-key=off').stdout).toBe('');
  writeFileSync(join(folder, 'go.mod'), goMod('1.27')[1]);
  expect(run('cache').stdout).toBe('');
});

test('the folder stays within its bound, and keeps files that are not its own', () => {
  const folder = join(temporaryFolder([]), 'cache');
  mkdirSync(folder);
  writeFileSync(join(folder, 'notes.txt'), 'mine');
  const cache = new DiskCache(folder, 10 * 4096);
  for (let index = 0; index < 50; index++) cache.write(`entry${index}`, 'text');
  expect(readdirSync(folder).length).toBeLessThanOrEqual(11);
  expect(readFileSync(join(folder, 'notes.txt'), 'utf8')).toBe('mine');
});

test.each([
  ['linux', { HOME: '/home/u' }, '/home/u/.cache/embedsight'],
  ['linux', { HOME: '/home/u', XDG_CACHE_HOME: 'relative' }, '/home/u/.cache/embedsight'],
  ['darwin', { HOME: '/Users/u' }, '/Users/u/Library/Caches/embedsight'],
  ['darwin', { HOME: '/Users/u', XDG_CACHE_HOME: '/c' }, '/c/embedsight'],
  ['linux', {}, undefined],
] as const)('the cache folder on %s with %o', (platform, variables, wanted) => {
  expect(userCacheFolder(variables, platform)).toBe(wanted);
});
