// Bundles the server and the client into dist/.

import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { BUNDLE, PROJECT_ROOT, projectPath, runTool } from '../support/project';
import { WASM_FILES } from '../support/wasm';
import { gatherLicences } from './licences';
import { writeRulePages } from './rule-pages';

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

async function main(): Promise<void> {
  mkdirSync(projectPath('dist'), { recursive: true });

  const results = await Promise.all([
    build({
      ...COMMON_OPTIONS,
      entryPoints: ['server/src/main.ts'],
      outfile: 'dist/server.js',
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

  writeRulePages();

  const bundled = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeFileSync(projectPath('dist/third-party-licences.txt'), gatherLicences([...bundled, ...wasmFiles]));
}

runTool(main);
