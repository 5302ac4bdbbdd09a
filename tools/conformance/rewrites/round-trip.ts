// Flattens the nested literals of a corpus in memory, expands them again, and compares with the author's text.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Pacer } from '../../../server/src/base/cancellation';
import { append } from '../../../server/src/base/collections';
import { encodeSource } from '../../../server/src/base/encoding';
import { encloses } from '../../../server/src/base/span';
import { applyEdits } from '../../../server/src/base/text-edit';
import { PROMOTED_KEYS_VERSION } from '../../../server/src/refactorings/literals/keys';
import { expandFile, flattenFile } from '../../../server/src/refactorings/literals/literal-rewrites';
import { Checker } from '../../../server/src/semantics/checker';
import { accessAt } from '../../../server/src/semantics/expressions/selections';
import type { CompositeLit, Node } from '../../../server/src/syntax/ast';
import { commentsIn } from '../../../server/src/syntax/comments';
import { tokenize } from '../../../server/src/syntax/lexer/tokens';
import { SourceFile } from '../../../server/src/syntax/source-file';
import { fileOf, walk } from '../../../server/src/syntax/walk';
import type { LoadedFile, Program } from '../../../server/src/workspace/program';
import { type Corpus, isCorpusName, namedCorpus } from '../../support/corpora';
import { runGo } from '../../support/go';
import { loadOrThrow, openWorkspace } from '../../support/product';
import { runTool } from '../../support/project';
import { inTemporaryFolder } from '../../support/temporary-folder';
import { unformattedFiles } from './gofmt';

const SAME = "the author's tokens";
const AT_LEAST = 0.98;
const STAGES = ['original', 'flat', 'nested'] as const;

/** The places of the literals, by what became of them. */
type Outcomes = Map<string, string[]>;

function filesByPackage({ directory, patterns, dependencies }: Corpus): string[][] {
  const names = ['GoFiles', 'CgoFiles', 'TestGoFiles', 'XTestGoFiles'].map(
    (list) => `{{range .${list}}}\t{{.}}{{end}}`,
  );
  const format = `{{if not ${dependencies ? '.Standard' : 'false'}}}{{.Dir}}${names.join('')}{{end}}`;
  return runGo(['list', ...(dependencies ? ['-deps'] : []), '-f', format, ...patterns], directory)
    .split('\n')
    .map((line) => line.split('\t'))
    .map(([folder = '', ...files]) => files.map((name) => join(folder, name)));
}

/** The literals that are not the value of an embedded field, which both rewrites leave in their order. */
function outerLiterals(checker: Checker, file: SourceFile): CompositeLit[] {
  const isNested = ({ parent }: Node): boolean => {
    if (parent?.kind === 'paren' || parent?.kind === 'unary') return isNested(parent);
    const lookup =
      parent?.kind === 'keyValue' && parent.key.kind === 'ident'
        ? accessAt(checker, parent.key)?.lookup
        : undefined;
    return (
      lookup?.kind === 'found' && lookup.selection.member.kind === 'field' && lookup.selection.member.embedded
    );
  };
  const literals: CompositeLit[] = [];
  for (const declaration of file.declarations)
    walk(
      file.parse(declaration),
      (node) => void (node.kind === 'compositeLit' && !isNested(node) && literals.push(node)),
    );
  return literals;
}

/** A comma before a closing brace is layout. */
function tokensOf(literal: Node): string {
  const { text } = fileOf(literal);
  const tokens = tokenize(text, literal).filter(
    ({ kind }, index, all) => !/^[,;]$/.test(kind) || all[index + 1]?.kind !== '}',
  );
  return tokens.map(({ kind, start, end }) => (kind === ';' ? kind : text.slice(start, end))).join(' ');
}

function outcomeOf(before: CompositeLit, after: CompositeLit | undefined): string {
  if (!after) return 'lost';
  const unqualified = (literal: Node): string => tokensOf(literal).replace(/\w+ \. (?=\w+ \{)/g, '');
  if (tokensOf(before) === tokensOf(after)) return SAME;
  return unqualified(before) === unqualified(after) ? 'another name for the same import' : 'other tokens';
}

function commentsOf({ text }: SourceFile): string {
  const comments = commentsIn(text, { start: 0, end: text.length });
  return `${comments.map(({ start, end }) => text.slice(start, end).replace(/\s+/g, ' ')).sort()}`;
}

/** The three stages of a file, or nothing where it has no literal to flatten. */
async function roundTrip(
  { file, program }: LoadedFile,
  outcomes: Outcomes,
  skipped: Outcomes,
): Promise<SourceFile[]> {
  const newest: Program = Object.create(program, {
    languageVersion: { value: (): number => PROMOTED_KEYS_VERSION },
  });
  const checker = new Checker(newest);
  const placeOf = (offset: number): string => `${file.path}:${file.lines.positionAt(offset).line + 1}`;
  const flattening = await flattenFile(checker, file, new Pacer());
  for (const { at, reason } of flattening.skipped)
    append(
      skipped,
      reason.replace(/\b(?:\w+\.)*[A-Z]\w*|\S+\.go\b|^\w+(?= is embedded)/g, '_'),
      placeOf(at.start),
    );
  if (flattening.edits.length === 0) return [];
  const flat = new SourceFile(file.path, applyEdits(file.text, flattening.edits));
  const nested = new SourceFile(
    file.path,
    applyEdits(flat.text, (await expandFile(checker, flat, new Pacer())).edits),
  );
  const [before, after] = [outerLiterals(checker, file), outerLiterals(checker, nested)];
  for (const literal of flattening.rewritten) {
    const index = before.findLastIndex((outer) => encloses(outer, literal));
    append(outcomes, outcomeOf(before[index] as CompositeLit, after[index]), placeOf(literal.start));
  }
  if (commentsOf(file) !== commentsOf(nested)) throw new Error(`${file.path}: a comment was lost or changed`);
  return [file, flat, nested];
}

function print(groups: Outcomes, listsAll: (group: string) => boolean): void {
  for (const [group, places] of [...groups].sort(([, a], [, b]) => b.length - a.length)) {
    console.log(`${String(places.length).padStart(7)}  ${group}`);
    for (const place of places.slice(0, listsAll(group) ? undefined : 1)) console.log(`           ${place}`);
  }
}

async function measure(corpus: Corpus, scratch: string): Promise<boolean> {
  const workspace = await openWorkspace(corpus.directory);
  const [outcomes, skipped]: [Outcomes, Outcomes] = [new Map(), new Map()];
  const paths: string[] = [];
  for (const stage of STAGES) mkdirSync(join(scratch, stage), { recursive: true });
  for (const files of filesByPackage(corpus)) {
    const snapshot = workspace.snapshot();
    for (const path of files) {
      const loaded = loadOrThrow(snapshot, path);
      const stages = await roundTrip(loaded, outcomes, skipped);
      for (const [index, { text }] of stages.entries())
        writeFileSync(join(scratch, `${STAGES[index]}`, `${paths.length}.go`), encodeSource(text));
      if (stages.length > 0) paths.push(path);
      loaded.file.forgetBodies();
    }
  }
  const [unclean = [], ...later] = STAGES.map((stage) => unformattedFiles(join(scratch, stage)));
  const spoilt = [...new Set(later.flat())].filter((name) => !unclean.includes(name));
  const total = [...outcomes.values()].flat().length;
  const same = outcomes.get(SAME)?.length ?? 0;
  console.log(
    `${same} of ${total} literals in ${paths.length} files came back as they were (${((100 * same) / total).toFixed(2)}%)`,
  );
  print(outcomes, (group) => group !== SAME);
  console.log('Left nested:');
  print(skipped, () => false);
  console.log(
    `No longer as gofmt wants: ${spoilt.map((name) => paths[Number.parseInt(name, 10)]).join(' ') || 'none'}`,
  );
  return same >= AT_LEAST * total && spoilt.length === 0;
}

runTool(async () => {
  const names = process.argv.slice(2);
  if (names.length === 0 || !names.every(isCorpusName))
    throw new Error('usage: npm run round-trip -- std|cmd|kubernetes...');
  for (const name of names) {
    console.log(`\n${name}`);
    if (!(await inTemporaryFolder((scratch) => measure(namedCorpus(name), scratch)))) process.exitCode = 1;
  }
});
