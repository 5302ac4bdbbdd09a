// Bundles the server and the client into dist/.

import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { BYTECODE_FILE, SERVER_FILE } from '../server/src/base/server-script';
import { storeBytecode } from './bytecode/store';
import { gatherLicences } from './licences';
import { BUNDLE, PROJECT_ROOT, projectPath, runTool } from './support/project';
import { WASM_FILES } from './support/wasm';

const COMMON_OPTIONS = {
  absWorkingDir: PROJECT_ROOT,
  bundle: true,
  minify: true,
  // Node prints the line of an uncaught error whole.
  lineLimit: 500,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  legalComments: 'none',
  metafile: true,
  // A failure is thrown with its messages, and would otherwise be printed twice.
  logLevel: 'silent',
  // The maps serve the debugger, and are not shipped.
  sourcemap: 'linked',
  // Node reads and compiles the whole bundle at every start, and these builds let unused code be dropped.
  mainFields: ['module', 'main'],
} satisfies BuildOptions;

/** The protocol's library loads these at once, for transports and helpers that the server does not use. */
const LATE_MODULES: Plugin = {
  name: 'late-modules',
  setup({ onResolve, onLoad }): void {
    onResolve({ filter: /^(child_process|crypto|os)$/ }, ({ path }) => ({ path, namespace: 'late' }));
    onLoad({ filter: /./, namespace: 'late' }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => name === '__esModule' || require('node:${path}')[name] });`,
    }));
  },
};

/** The protocol's library passes some 350 names through five modules, each time by a new getter. A copy is quicker. */
const PLAIN_REEXPORTS: Plugin = {
  name: 'plain-reexports',
  setup({ onLoad }): void {
    onLoad({ filter: /vscode-(languageserver|jsonrpc).*(api|main)\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(
        /^__exportStar\((.*), exports\);$/gm,
        '{ const all = $1; for (const name in all) if (!Object.hasOwn(exports, name)) exports[name] = all[name]; }',
      ),
    }));
  },
};

async function main(): Promise<void> {
  mkdirSync(projectPath('dist'), { recursive: true });
  // V8 tells stale bytecode only by the length of its source.
  rmSync(projectPath('dist', BYTECODE_FILE), { force: true });
  const results = await Promise.all([
    build({
      ...COMMON_OPTIONS,
      entryPoints: ['server/src/main.ts'],
      outfile: projectPath('dist', SERVER_FILE),
      plugins: [LATE_MODULES, PLAIN_REEXPORTS],
      // The launcher runs it as a script, which has no `import()`.
      supported: { 'dynamic-import': false },
      // Its ES module needs import.meta.url, which CommonJS lacks, and would fail in Parser.init.
      alias: { 'web-tree-sitter': projectPath('node_modules/web-tree-sitter/web-tree-sitter.cjs') },
    }),
    build({
      ...COMMON_OPTIONS,
      entryPoints: ['server/src/launcher.ts'],
      outfile: BUNDLE,
      banner: { js: '#!/usr/bin/env node' },
    }),
    build({
      ...COMMON_OPTIONS,
      entryPoints: ['client/src/extension.ts'],
      outfile: 'dist/extension.js',
      external: ['vscode'],
    }),
  ]);
  chmodSync(BUNDLE, 0o755);

  const wasmFiles = Object.values(WASM_FILES);
  for (const path of wasmFiles) copyFileSync(path, projectPath('dist', basename(path)));
  await storeBytecode();

  const bundled = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeFileSync(projectPath('dist/third-party-licences.txt'), gatherLicences([...bundled, ...wasmFiles]));
}

runTool(main);
