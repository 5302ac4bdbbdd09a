// Fails on an import that goes against the layers. Usage: tsx tools/build/layers.ts [ROOT]

import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { append } from '../../server/src/base/collections';
import { PROJECT_ROOT, runTool } from '../support/project';

/** A folder may import from itself and from those of a lower rank. */
const SERVER_RANKS: Readonly<Record<string, number>> = {
  'shared/': 0,
  'server/src/base/': 1,
  'server/src/syntax/': 2,
  'server/src/workspace/': 3,
  'server/src/semantics/': 4,
  'server/src/analysis/': 5,
  'server/src/edits/': 6,
  'server/src/refactorings/': 7,
  'server/src/diagnostics/': 8,
  'server/src/compare/': 9,
  'server/src/ide/': 10,
  'server/src/lsp/': 11,
  'server/src/cli/': 11,
  'server/src/main.ts': 12,
  'server/src/launcher.ts': 12,
};
const CLIENT_RANKS: Readonly<Record<string, number>> = { 'shared/': 0, 'client/src/': 1 };

const FACES: readonly string[] = [
  'server/src/lsp/',
  'server/src/cli/',
  'server/src/main.ts',
  'server/src/launcher.ts',
];

/** Packages that only some files may import. */
const CONFINED: readonly { readonly packages: RegExp; readonly to: readonly string[] }[] = [
  { packages: /tree-sitter/, to: ['server/src/syntax/'] },
  { packages: /^vscode-(languageserver|jsonrpc)/, to: ['server/src/lsp/'] },
  { packages: /^vscode($|-languageclient)/, to: ['client/src/'] },
  {
    packages: /^(node:)?fs($|\/)/,
    to: [
      ...['disk-cache', 'node-file-system', 'wasm-files'].map((name) => `server/src/base/${name}.ts`),
      ...FACES,
    ],
  },
  {
    packages: /^(node:)?child_process$/,
    to: [
      'server/src/workspace/toolchain/go-env.ts',
      'server/src/workspace/git/git-process.ts',
      'server/src/lsp/diagnostics/check-process/parent.ts',
    ],
  },
  { packages: /^(node:)?(https?|http2|net|tls|dgram|dns)($|\/)/, to: [] },
];

const IMPORT =
  /(?:^(?:import|export)\b[^;'"]*?\bfrom\s*|^import\s*|\b(?:import|require)\(\s*)['"]([^'"]+)['"]/gm;

function objectionTo(file: string, specifier: string): string | undefined {
  if (!specifier.startsWith('.')) {
    const rule = CONFINED.find(({ packages }) => packages.test(specifier));
    if (!rule || rule.to.some((allowed) => file.startsWith(allowed))) return undefined;
    return `${specifier} is for ${rule.to.join(', ') || 'no part of the product'}`;
  }
  const target = targetOf(file, specifier);
  if (target === 'package.json') return undefined;
  const ranks = Object.entries(file.startsWith('client/') ? CLIENT_RANKS : SERVER_RANKS);
  const [from, to] = [file, target].map((path) => ranks.find(([layer]) => path.startsWith(layer)));
  if (!from) return 'the file is in no layer';
  return to && (to === from || to[1] < from[1]) ? undefined : `${from[0]} may not import ${target}`;
}

function targetOf(file: string, specifier: string): string {
  return posix.join(posix.dirname(file), specifier);
}

/** The two sibling folders, at any depth, that an import leads from and to. */
function siblingsOf(file: string, target: string): [string, string] | undefined {
  const [from = [], to = []] = [file, target].map((path) => posix.dirname(path).split('/'));
  const depth = from.findIndex((name, at) => name !== to[at]);
  // The ranks order the layers themselves.
  if (depth < 3 || depth >= to.length) return undefined;
  return [from.slice(0, depth + 1).join('/'), to.slice(0, depth + 1).join('/')];
}

function reaches(imports: ReadonlyMap<string, readonly string[]>, start: string, goal: string): boolean {
  const reached = new Set([start]);
  for (const folder of reached) for (const next of imports.get(folder) ?? []) reached.add(next);
  return reached.has(goal);
}

function main(): void {
  const root = process.argv[2] ?? PROJECT_ROOT;
  const files = ['shared', 'server/src', 'client/src'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => `${folder}/${name.replaceAll(sep, '/')}`),
  );
  const folderImports = new Map<string, string[]>();
  const cycleAt = (file: string, specifier: string): string | undefined => {
    const [from, to] = (specifier.startsWith('.') && siblingsOf(file, targetOf(file, specifier))) || [];
    if (!from || !to) return undefined;
    append(folderImports, from, to);
    return reaches(folderImports, to, from) ? `${from} and ${to} import each other` : undefined;
  };
  for (const file of files.sort()) {
    const text = readFileSync(join(root, file), 'utf8');
    for (const { 1: specifier = '', index } of text.matchAll(IMPORT)) {
      const objection = objectionTo(file, specifier) ?? cycleAt(file, specifier);
      if (!objection) continue;
      console.error(`${file}:${text.slice(0, index).split('\n').length}: ${objection}`);
      process.exitCode = 1;
    }
  }
  if (!process.exitCode) console.log(`The imports of ${files.length} files follow the layers.`);
}

runTool(main);
