// Fails on an import that goes against the layers. Usage: tsx tools/layers.ts [ROOT]

import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { PROJECT_ROOT, runTool } from './support/project';

/** A folder may import from itself and from those of a lower rank. */
const SERVER_RANKS: Readonly<Record<string, number>> = {
  'shared/': 0,
  'server/src/base/': 1,
  'server/src/syntax/': 2,
  'server/src/workspace/': 3,
  'server/src/semantics/': 4,
  'server/src/features/': 5,
  'server/src/lsp/': 6,
  'server/src/cli/': 6,
  'server/src/main.ts': 7,
  'server/src/launcher.ts': 7,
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
      ...['node-file-system', 'server-script', 'wasm-files'].map((name) => `server/src/base/${name}.ts`),
      ...FACES,
    ],
  },
  { packages: /^(node:)?child_process$/, to: ['server/src/workspace/toolchain/go-env.ts'] },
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
  const target = posix.join(posix.dirname(file), specifier);
  if (target === 'package.json') return undefined;
  const ranks = Object.entries(file.startsWith('client/') ? CLIENT_RANKS : SERVER_RANKS);
  const [from, to] = [file, target].map((path) => ranks.find(([layer]) => path.startsWith(layer)));
  if (!from) return 'the file is in no layer';
  return to && (to === from || to[1] < from[1]) ? undefined : `${from[0]} may not import ${target}`;
}

function main(): void {
  const root = process.argv[2] ?? PROJECT_ROOT;
  const files = ['shared', 'server/src', 'client/src'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => `${folder}/${name.replaceAll(sep, '/')}`),
  );
  for (const file of files) {
    const text = readFileSync(join(root, file), 'utf8');
    for (const { 1: specifier = '', index } of text.matchAll(IMPORT)) {
      const objection = objectionTo(file, specifier);
      if (!objection) continue;
      console.error(`${file}:${text.slice(0, index).split('\n').length}: ${objection}`);
      process.exitCode = 1;
    }
  }
  if (!process.exitCode) console.log(`The imports of ${files.length} files follow the layers.`);
}

runTool(main);
