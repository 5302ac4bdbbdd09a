// What grows with the workspace, and what does not.

import { timeCheck } from './check';
import { figure, median, printTable, repeat, spread } from './figures';
import { generatedFile, generatedPackages, lockQuestion } from './generated-code';
import { initializeWithProgress, untilIndexBuilt } from './index-progress';
import { ask } from './questions';
import { withModule } from './scratch';
import { EMBEDSIGHT, megabytes, withServer } from './servers';

const SMALL = 40;
const LARGE = 400;

type Run = Readonly<Record<'firstHover' | 'index' | 'memory' | 'check', number>>;

export async function growth(runs: number): Promise<void> {
  const measureAt = (packages: number): Promise<Run[]> =>
    withModule(generatedPackages(packages), (folder) => repeat(runs, () => measure(folder)));
  const [small, large] = [await measureAt(SMALL), await measureAt(LARGE)];
  const row = (label: string, unit: string, key: keyof Run): string[] => {
    const [few, many] = [small.map((run) => run[key]), large.map((run) => run[key])];
    return [label, spread(few, unit), spread(many, unit), figure(median(many) / median(few))];
  };
  printTable([
    ['growth', `${SMALL} packages`, `${LARGE} packages`, 'Ratio'],
    row('process start to first right hover', 'ms', 'firstHover'),
    row('process start to index built', 'ms', 'index'),
    row('peak memory', 'MB', 'memory'),
    row('embedsight check ./...', 's', 'check'),
  ]);
}

async function measure(folder: string): Promise<Run> {
  const check = await timeCheck(folder, './...');
  const text = generatedFile(0, 25);
  const question = lockQuestion(folder, 'jobs0/file0.go', text);
  const started = performance.now();
  return withServer(EMBEDSIGHT, folder, async (client) => {
    await initializeWithProgress(client);
    await client.open(question.uri, text);
    await ask(EMBEDSIGHT, client, question);
    const firstHover = performance.now() - started;
    await untilIndexBuilt(client);
    return { firstHover, index: performance.now() - started, memory: megabytes(client, 'peak'), check };
  });
}
