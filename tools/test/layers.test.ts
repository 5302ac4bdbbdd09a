import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const ALLOWED = {
  'shared/a.ts': "import './b';",
  'client/src/a.ts': "import 'vscode';\nimport '../../shared/a';",
  'server/src/main.ts': "import './cli/a';\nawait import('./lsp/a');",
  'server/src/syntax/a.ts': "import { Parser } from 'web-tree-sitter';\nimport '../base/a';",
  'server/src/diagnostics/rules/a.ts': "import '../a';\nimport '../../semantics/a';",
  'server/src/edits/first/a.ts': "import '../second/a';",
};

const FORBIDDEN = {
  'server/src/edits/second/cycle.ts': "import '../first/a';",
  'server/src/analysis/up.ts': "import '../edits/a';",
  'shared/up.ts': "import '../server/src/base/a';",
  'client/src/across.ts': "import '../../server/src/base/a';",
  'server/src/base/type-only.ts': "import type {\n  A,\n  B,\n} from '../syntax/a';",
  'server/src/syntax/exported.ts': "export * from '../workspace/a';",
  'server/src/workspace/lazy.ts': "const a = await import('../semantics/a');",
  'server/src/semantics/parser.ts': "import { Parser } from 'web-tree-sitter';",
  'server/src/diagnostics/rules/protocol.ts': "import type { Hover } from 'vscode-languageserver/node';",
  'server/src/diagnostics/disk.ts': "import { readFile } from 'node:fs/promises';",
  'server/src/cli/sibling.ts': "import '../lsp/a';",
  'server/src/lsp/process.ts': "import 'node:child_process';",
  'server/src/stray/a.ts': "import '../base/a';",
};

function check(files) {
  const root = mkdtempSync(join(tmpdir(), 'embedsight-layers-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return spawnSync(process.execPath, ['--import', 'tsx', 'tools/build/layers.ts', root], {
    encoding: 'utf8',
  });
}

test('passes imports that follow the layers', () => {
  expect(check(ALLOWED)).toMatchObject({ status: 0, stderr: '' });
});

test('fails on each import that goes against them', () => {
  const { status, stderr } = check({ ...ALLOWED, ...FORBIDDEN });
  expect(status).toBe(1);
  expect(stderr.match(/^[^:\n]+(?=:1: )/gm).sort()).toEqual(Object.keys(FORBIDDEN).sort());
});
