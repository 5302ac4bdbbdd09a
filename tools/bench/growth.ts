// What grows with the workspace, and what does not.

import { spawnSync } from 'node:child_process';
import { GO_VARIABLES } from '../support/go';
import { BUNDLE } from '../support/project';
import { timeCheck } from './check';
import { figure, median, printTable, repeat, spread } from './figures';
import { generatedFile, generatedPackages, lockQuestion } from './generated-code';
import { initializeWithProgress, untilFinished } from './index-progress';
import { ask } from './questions';
import { withModule } from './scratch';
import { EMBEDSIGHT, megabytes, megabytesOfChildren, withServer } from './servers';

const SMALL = 40;
const LARGE = 400;

type Run = Readonly<Record<'firstHover' | 'workspaceChecked' | 'memory' | 'check', number>>;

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
    row('process start to workspace checked', 'ms', 'workspaceChecked'),
    row('peak memory, with the check process', 'MB', 'memory'),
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
    await untilFinished(client, 'checking');
    return {
      firstHover,
      workspaceChecked: performance.now() - started,
      memory: megabytes(client, 'peak') + megabytesOfChildren(client),
      check,
    };
  });
}

const SHALLOW = 100;
const DEEP = 1000;

/** A struct with a promoted marshaler reaches an encoder through a chain of calls, and must be found at its end. */
export async function callDepth(runs: number): Promise<void> {
  const measureAt = (depth: number): Promise<number[]> =>
    withModule([['main.go', callChain(depth)]], (folder) => {
      const { stdout } = spawnSync(process.execPath, [BUNDLE, 'check', '--no-cache'], {
        cwd: folder,
        env: GO_VARIABLES,
        encoding: 'utf8',
      });
      if (!stdout.includes('(promoted-marshaler)'))
        throw new Error(`no finding at a depth of ${depth} calls`);
      return repeat(runs, () => timeCheck(folder, '.'));
    });
  const [shallow, deep] = [await measureAt(SHALLOW), await measureAt(DEEP)];
  printTable([
    ['depth', `${SHALLOW} calls`, `${DEEP} calls`, 'Ratio'],
    ['embedsight check', spread(shallow, 's'), spread(deep, 's'), figure(median(deep) / median(shallow))],
  ]);
}

function callChain(depth: number): string {
  const calls = Array.from(
    { length: depth },
    (_, index) => `func pass${index}(v any) { pass${index + 1}(v) }\n`,
  );
  return `package main

import (
\t"encoding/json"
\t"time"
)

type event struct {
\ttime.Time
\tName string
}

func main() { pass0(event{}) }
${calls.join('')}func pass${depth}(v any) { json.Marshal(v) }
`;
}
