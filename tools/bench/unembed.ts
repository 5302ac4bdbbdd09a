// References and the un-embed of a widely used field, in a workspace of 5,000 files.

import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CodeAction, Location, WorkspaceEdit } from 'vscode-languageserver';
import { UNEMBED_REQUEST } from '../../shared/unembed';
import { type LanguageClient, positionOf, uriOf } from '../support/language-client';
import { median, percentile, printTable, repeat, spread, timed } from './figures';
import { generatedFile, lockQuestion } from './generated-code';
import { untilFinished } from './index-progress';
import { ask, type Question } from './questions';
import { withModule } from './scratch';
import { EMBEDSIGHT, processorTime, untilIdle, withServer } from './servers';

const PACKAGES = 500;
const FILES_PER_PACKAGE = 10;
const UNITS_PER_FILE = 10;
const HOVER_PAUSE_MILLISECONDS = 20;

/** A client that cannot resolve an action gets the un-embed and each forwarder in one answer. */
const KINDS = ['references', 'un-embed', 'all code actions'] as const;

const STORE = `package store

import "sync"

type Store struct {
\tsync.Mutex
\tItems map[string]int
}

var _ sync.Locker = (*Store)(nil)
`;

/** Two uses through the field, in a type that embeds the store. */
function storeUser(n: number): string {
  return `type Cache${n} struct{ *store.Store }

func (cache Cache${n}) Get(key string) int {
\tcache.Lock()
\tdefer cache.Unlock()
\treturn cache.Items[key]
}
`;
}

/** Every file locks mutexes of its own, and the first `users` of each package lock the store's too. */
function* workspaceFiles(users: number): Generator<[string, string]> {
  yield ['store/store.go', STORE];
  for (let pkg = 0; pkg < PACKAGES; pkg++) {
    for (let file = 0; file < FILES_PER_PACKAGE; file++)
      yield [`jobs${pkg}/file${file}.go`, sourceOf(file, users)];
  }
}

function sourceOf(file: number, users: number): string {
  const text = generatedFile(file * UNITS_PER_FILE, UNITS_PER_FILE);
  return file < users ? text.replace('\n\n', '\n\nimport "example.com/m/store"\n\n') + storeUser(file) : text;
}

interface Sample {
  readonly milliseconds: number;
  readonly processorTime: number;
  readonly slowestHover: number;
  readonly usualHover: number;
}

export async function unembedding(runs: number): Promise<void> {
  const rows = [['unembed', 'Time', 'Processor time', 'Hovers meanwhile, median', 'The slowest']];
  for (const users of [1, FILES_PER_PACKAGE]) {
    const results = await withModule(workspaceFiles(users), (folder) =>
      repeat(runs, () => measure(folder, users)),
    );
    for (const kind of KINDS) {
      const cells = (['milliseconds', 'processorTime', 'usualHover', 'slowestHover'] as const).map((key) =>
        spread(
          results.map((result) => result[kind][key]),
          'ms',
        ),
      );
      rows.push([`${kind}, used in ${(users * PACKAGES).toLocaleString('en-US')} files`, ...cells]);
    }
  }
  printTable(rows);
}

function measure(folder: string, users: number): Promise<Record<(typeof KINDS)[number], Sample>> {
  const text = sourceOf(0, users);
  const question = lockQuestion(folder, 'jobs0/file0.go', text);
  const textDocument = { uri: uriOf(join(folder, 'store/store.go')) };
  const position = positionOf(STORE, 'Mutex');
  return withServer(EMBEDSIGHT, folder, async (client) => {
    await client.initialize(
      { window: { workDoneProgress: true } },
      { settings: { diagnostics: { scope: 'openFiles' } } },
    );
    await client.open(question.uri, text);
    await client.open(textDocument.uri, STORE);
    await untilFinished(client, 'indexing');
    await untilIdle(client);
    const references = await whileHovering(client, question, async () => {
      const params = { textDocument, position, context: { includeDeclaration: false } };
      const found = await client.request<Location[]>('textDocument/references', params);
      if (found.length !== 2 * users * PACKAGES) throw new Error(`${found.length} references were found`);
    });
    const requireWhole = (edit: WorkspaceEdit | undefined): void => {
      const { length } = Object.keys(edit?.changes ?? {});
      if (length !== users * PACKAGES + 1) throw new Error(`the un-embed changes ${length} files`);
    };
    const unembed = await whileHovering(client, question, async () => {
      const params = { uri: textDocument.uri, position };
      requireWhole((await client.request<{ edit?: WorkspaceEdit }>(UNEMBED_REQUEST, params)).edit);
    });
    const all = await whileHovering(client, question, async () => {
      const params = {
        textDocument,
        range: { start: position, end: position },
        context: { diagnostics: [] },
      };
      const actions = await client.request<CodeAction[]>('textDocument/codeAction', params);
      requireWhole(actions.find(({ title }) => title.startsWith('Un-embed'))?.edit);
    });
    return { references, 'un-embed': unembed, 'all code actions': all };
  });
}

async function whileHovering(
  client: LanguageClient,
  question: Question,
  work: () => Promise<void>,
): Promise<Sample> {
  const before = processorTime(client);
  const hovers: number[] = [];
  let isWorking = true;
  const hover = async (): Promise<void> => {
    for (; isWorking; await sleep(HOVER_PAUSE_MILLISECONDS))
      hovers.push(await ask(EMBEDSIGHT, client, question));
  };
  const working = timed(work).finally(() => {
    isWorking = false;
  });
  const [milliseconds] = await Promise.all([working, hover()]);
  return {
    milliseconds,
    processorTime: processorTime(client) - before,
    usualHover: median(hovers),
    slowestHover: percentile(hovers, 100),
  };
}
