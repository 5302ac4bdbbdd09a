// Holds "who embeds" against go/types, for every type that some packages declare or embed.

import { copyFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { EmbedderSearch } from '../../../server/src/analysis/index/embedder-search';
import { EmbeddingIndex } from '../../../server/src/analysis/index/embedding-index';
import { type Target, targetOf } from '../../../server/src/analysis/index/type-uses';
import { Pacer } from '../../../server/src/base/cancellation';
import { decodeSource, encodeSource } from '../../../server/src/base/encoding';
import { subjectNear } from '../../../server/src/ide/type-view/subject';
import { Checker } from '../../../server/src/semantics/checker';
import type { SymbolId } from '../../../server/src/semantics/symbol-id';
import type { Workspace } from '../../../server/src/workspace/workspace';
import { GO_VARIABLES, runGo } from '../../support/go';
import type { OraclePlace } from '../../support/oracle';
import { loadOrThrow, openWorkspace } from '../../support/product';
import { projectPath } from '../../support/project';
import { run } from '../../support/run';
import { inTemporaryFolder } from '../../support/temporary-folder';
import { type Comparison, compareFacts } from './comparison';

interface Verdict {
  readonly file: string;
  readonly declared: readonly OraclePlace[];
  /** A predeclared type has no file. */
  readonly edges: readonly { readonly from: number; readonly to: OraclePlace; readonly name: string }[];
}

const SOURCES = [
  'testdata/oracles/embedders/main.go',
  ...['list', 'check', 'sources'].map((name) => `tools/conformance/oracle/${name}.go`),
];

/** `isExpected` tells the folders of the workspace that the patterns cover. */
export async function compareEmbedders(
  folder: string,
  patterns: readonly string[],
  isExpected: (directory: string) => boolean = () => true,
): Promise<Comparison> {
  const verdicts = (await oracle(folder, patterns)).filter(({ file }) => isExpected(dirname(file)));
  const keyOf = ({ file, offset }: OraclePlace, name = ''): string => (file ? `${file}:${offset}` : name);
  const facts = verdicts.flatMap(({ file, edges }) =>
    edges.map(({ from, to, name }) => `${file}:${from} embeds ${keyOf(to, name)}`),
  );
  const asked = new Map(
    verdicts.flatMap(({ declared, edges }) => [
      ...declared.map((place): [string, OraclePlace] => [keyOf(place), place]),
      ...edges.map(({ to, name }): [string, OraclePlace] => [keyOf(to, name), to]),
    ]),
  );

  const workspace = await openWorkspace(folder);
  const index = new EmbeddingIndex();
  await index.sweep(workspace.snapshot(), new Pacer());
  const search = new EmbedderSearch(
    workspace,
    index,
    loadOrThrow(workspace.snapshot(), verdicts[0]?.file ?? ''),
    new Pacer(),
  );
  const ours: string[] = [];
  for (const [key, place] of asked) {
    const target = place.file
      ? targetAt(workspace, place)
      : { id: key as SymbolId, name: key, packageName: undefined };
    const { embedders, missing } = await search.embeddersOf(target);
    for (const { file, start } of embedders.map((embedder) => embedder.place)) {
      if (isExpected(dirname(file.path)))
        ours.push(`${file.path}:${encodeSource(file.text.slice(0, start)).length} embeds ${key}`);
    }
    ours.push(...missing.map((text) => `${key} is incomplete: ${text}`));
  }
  return compareFacts(asked.size, facts, ours);
}

function oracle(folder: string, patterns: readonly string[]): Promise<Verdict[]> {
  return inTemporaryFolder((scratch) => {
    const copies = SOURCES.map((source) => join(scratch, basename(source)));
    for (const source of SOURCES) copyFileSync(projectPath(source), join(scratch, basename(source)));
    runGo(['build', '-o', 'oracle', ...copies], scratch);
    const printed = run(join(scratch, 'oracle'), patterns, { cwd: folder, env: GO_VARIABLES });
    return printed
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
  });
}

function targetAt(workspace: Workspace, place: OraclePlace): Target {
  const { file, program } = loadOrThrow(workspace.snapshot(), place.file);
  const offset = decodeSource(encodeSource(file.text).subarray(0, place.offset)).length;
  const subject = subjectNear(new Checker(program), file, offset);
  const target = subject && targetOf(subject);
  if (!target) throw new Error(`no type is found at ${place.file}:${place.offset}`);
  return target;
}
