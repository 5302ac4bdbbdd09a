// Both servers on the same positions, in alternating runs.

import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Corpus, namedCorpus } from '../support/corpora';
import { publishedModule } from '../support/published-module';
import { figure, median, percentile, printTable, repeat, spread } from './figures';
import { hasFinished, initializeWithProgress } from './index-progress';
import { Probe } from './probe';
import { ask, type Questions, questionsByPackage } from './questions';
import {
  EMBEDSIGHT,
  gopls,
  megabytes,
  megabytesOfChildren,
  processorTime,
  type Server,
  untilIdle,
  withServer,
} from './servers';

/** The first is where the first hover and the edits take place. */
const PACKAGES = {
  std: `net/http net crypto/tls database/sql encoding/gob go/types os runtime reflect testing
    text/template/parse debug/dwarf`,
  kubernetes: `. k8s.io/client-go/rest k8s.io/client-go/tools/cache k8s.io/client-go/discovery
    k8s.io/client-go/tools/record k8s.io/apimachinery/pkg/apis/meta/v1 k8s.io/apimachinery/pkg/runtime
    k8s.io/client-go/applyconfigurations/core/v1 sigs.k8s.io/controller-runtime/pkg/client
    sigs.k8s.io/controller-runtime/pkg/manager sigs.k8s.io/controller-runtime/pkg/cache k8s.io/klog/v2`,
} as const;

const CLIENT_GO = 'k8s.io/client-go@v0.37.2';

/** A start is short and varies much, so each run has several. */
const STARTS = 7;
const EDITS = 5;
const WARM_HOVERS = 1000;
/** A hover follows the mouse, not the last hover, and the pause lets background work go on. */
const PAUSE_MILLISECONDS = 3;

interface Run {
  readonly warm: readonly number[];
  readonly memory: number;
  readonly totalMemory: number;
  readonly processorSeconds: number;
  readonly edits: readonly number[];
}

export async function besideGopls(name: keyof typeof PACKAGES, runs: number): Promise<void> {
  const patterns = PACKAGES[name].split(/\s+/);
  const { directory } = namedCorpus(name);
  const files: Questions[] = [];
  for (const pattern of patterns) {
    const corpus: Corpus = { directory, patterns: [pattern], dependencies: false };
    const [questions] = await questionsByPackage(corpus);
    if (!questions) throw new Error(`${pattern} has no promoted selection`);
    files.push(questions);
  }
  const rival = gopls();
  const [home] = files as [Questions];
  // This fills gopls' disk cache and the system's, and is not counted.
  await measure(rival, directory, files);
  const starts = await repeat(runs * STARTS, async () => [
    await firstHover(EMBEDSIGHT, directory, home),
    await firstHover(rival, directory, home),
  ]);
  const rounds = await repeat(runs, async () => [
    await measure(EMBEDSIGHT, directory, files),
    await measure(rival, directory, files),
  ]);
  // The Kubernetes module has one file to check, so one of its dependencies stands in as the workspace.
  const large = name === 'std' ? directory : publishedModule(CLIENT_GO);
  const whileChecking = await repeat(runs, () => hoverUntilChecked(large, home));
  report(
    name,
    starts,
    rounds.map(([ours]) => ours as Run),
    rounds.map(([, theirs]) => theirs as Run),
    whileChecking,
  );
}

function firstHover(server: Server, folder: string, [question]: Questions): Promise<number> {
  const text = readFileSync(new URL(question.uri), 'utf8');
  const started = performance.now();
  return withServer(server, folder, async (client) => {
    await initializeWithProgress(client);
    await client.open(question.uri, text);
    await ask(server, client, question);
    return performance.now() - started;
  });
}

function measure(server: Server, folder: string, files: readonly Questions[]): Promise<Run> {
  const [home] = files as [Questions];
  const [{ uri }] = home;
  const text = readFileSync(new URL(uri), 'utf8');
  return withServer(server, folder, async (client) => {
    await initializeWithProgress(client);
    await client.open(uri, text);
    for (const question of home) await ask(server, client, question);
    for (const questions of files.slice(1)) {
      await client.open(questions[0].uri);
      for (const question of questions) await ask(server, client, question);
    }
    await untilIdle(client);
    const memory = megabytes(client, 'peak');
    const totalMemory = memory + megabytesOfChildren(client);
    const processorSeconds = processorTime(client) / 1000;

    const all = files.flat();
    const warm: number[] = [];
    // A prime step spreads the hovers over all the files.
    while (warm.length < WARM_HOVERS) {
      warm.push(await ask(server, client, all[(warm.length * 7919) % all.length] ?? home[0]));
    }
    const probe = new Probe(server, client, uri, text);
    const edits = await repeat(EDITS, () => untilIdle(client).then(() => probe.rename()));
    return { warm, memory, totalMemory, processorSeconds, edits };
  });
}

/** The first diagnostics of the file run meanwhile too. */
function hoverUntilChecked(folder: string, questions: Questions): Promise<number[]> {
  return withServer(EMBEDSIGHT, folder, async (client) => {
    await initializeWithProgress(client);
    await client.open(questions[0].uri);
    for (const question of questions) await ask(EMBEDSIGHT, client, question);
    const samples: number[] = [];
    do {
      samples.push(
        await ask(EMBEDSIGHT, client, questions[samples.length % questions.length] ?? questions[0]),
      );
      await sleep(PAUSE_MILLISECONDS);
    } while (!hasFinished(client, 'checking'));
    return samples;
  });
}

function report(
  name: string,
  starts: readonly number[][],
  ours: readonly Run[],
  theirs: readonly Run[],
  whileChecking: readonly number[][],
): void {
  const compared = (
    label: string,
    unit: string,
    our: readonly number[],
    their: readonly number[],
  ): string[] => [label, spread(our, unit), spread(their, unit), figure(median(their) / median(our))];
  const row = (label: string, unit: string, pick: (run: Run) => number): string[] =>
    compared(label, unit, ours.map(pick), theirs.map(pick));
  const startsOf = (index: number): number[] => starts.map((pair) => pair[index] ?? Number.NaN);
  const checking = (percent: number): string =>
    spread(
      whileChecking.map((samples) => percentile(samples, percent)),
      'ms',
    );
  const count = figure(median(whileChecking.map(({ length }) => length)));
  printTable([
    [name, 'Embedsight', 'gopls', 'Ratio'],
    compared('process start to first right hover', 'ms', startsOf(0), startsOf(1)),
    row('edit of a declaration to next right hover', 'ms', (run) => median(run.edits)),
    row('peak memory of the server', 'MB', (run) => run.memory),
    row('the same with the check process', 'MB', (run) => run.totalMemory),
    row('processor time until at rest', 's', (run) => run.processorSeconds),
    row('warm hover, 95th percentile', 'ms', (run) => percentile(run.warm, 95)),
    ['the same while the workspace is checked', checking(95)],
    [`the slowest of those ${count} hovers`, checking(100)],
  ]);
}
