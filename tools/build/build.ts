// Bundles the server and the client into dist/.

import { chmodSync, copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { type BuildOptions, build, type Metafile } from 'esbuild';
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

/**
 * The server is split, so that a start compiles only the parts that it needs. esbuild splits only ES modules, and
 * Node loads CommonJS 10 ms sooner and without a turn of the event loop, so each part is converted.
 */
async function buildServer(): Promise<{ metafile: Metafile }> {
  const { outputFiles, metafile } = await build({
    ...COMMON_OPTIONS,
    entryPoints: { server: 'server/src/main.ts' },
    outdir: 'dist',
    chunkNames: 'server-[hash]',
    format: 'esm',
    splitting: true,
    sourcemap: 'inline',
    write: false,
    // Its ES module needs import.meta.url, which CommonJS lacks, and would fail in Parser.init.
    alias: { 'web-tree-sitter': projectPath('node_modules/web-tree-sitter/web-tree-sitter.cjs') },
  });
  for (const name of readdirSync(projectPath('dist')))
    if (name.startsWith('server-')) rmSync(projectPath('dist', name));
  for (const { path, text } of outputFiles)
    await build({
      ...COMMON_OPTIONS,
      stdin: { contents: text, resolveDir: dirname(path), sourcefile: basename(path) },
      outfile: path,
      allowOverwrite: true,
      bundle: false,
      supported: { 'dynamic-import': false },
      // The getters of live bindings would slow a check by some per cent, and no export ever changes.
      footer: { js: 'module.exports={...module.exports};' },
    });
  return { metafile };
}

async function main(): Promise<void> {
  mkdirSync(projectPath('dist'), { recursive: true });

  const results = await Promise.all([
    buildServer(),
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
