// A long session: typing in a huge file, thousands of edits, and then rest.

import { setTimeout as sleep } from 'node:timers/promises';
import { figure, percentile, printTable, repeat, timed } from './figures';
import { generatedFile, generatedPackages, LINES_PER_UNIT, lockQuestion } from './generated-code';
import { initializeWithProgress, untilFinished } from './index-progress';
import { Probe } from './probe';
import { ask } from './questions';
import { withModule } from './scratch';
import { EMBEDSIGHT, megabytes, megabytesOfChildren, processorTime, untilIdle, withServer } from './servers';

const TYPED = '\tif total := job.Weight * limit; total > 0 { done += len(job.Tasks0) }';
/** Slow enough that diagnostics begin between some of the keystrokes. */
const KEYSTROKE_GAPS = [60, 90, 170] as const;
const ROUNDS = 12_000;
const ROUNDS_PER_READING = 2000;
const IDLE_SECONDS = 30;

export async function typing(): Promise<void> {
  // The typing is two lines above the hover: the very next line would continue an expression that ends in `*` or `.`.
  const text = generatedFile(0, 20_000 / LINES_PER_UNIT + 53).replace('\tjob.Lock', '\n\tdone++\n$&');
  const samples = await withModule([['huge.go', text]], (folder) =>
    withServer(EMBEDSIGHT, folder, async (client) => {
      const question = lockQuestion(folder, 'huge.go', text);
      await client.initialize();
      await client.open(question.uri, text);
      await untilIdle(client);
      const line = question.position.line - 2;
      const times: number[] = [];
      for (const [index, key] of [...TYPED].entries()) {
        const at = { line, character: index };
        const typeAndHover = async (): Promise<void> => {
          await client.change(question.uri, { range: { start: at, end: at }, text: key });
          await ask(EMBEDSIGHT, client, question);
        };
        times.push(await timed(typeAndHover));
        await sleep(KEYSTROKE_GAPS[index % KEYSTROKE_GAPS.length]);
      }
      return times;
    }),
  );
  const lines = figure(text.split('\n').length);
  printTable([
    ['typing', 'Median', '95th percentile'],
    [
      `keystroke to right hover, in a file of ${lines} lines`,
      ...[50, 95].map((percent) => `${figure(percentile(samples, percent))} ms`),
    ],
  ]);
}

export function endurance(): Promise<void> {
  return withModule(generatedPackages(10), (folder) =>
    withServer(EMBEDSIGHT, folder, async (client) => {
      await initializeWithProgress(client);
      let round = 0;
      const openEditAndClose = async (): Promise<void> => {
        const text = `${generatedFile(1000 + round, 25)}\n`;
        const question = lockQuestion(folder, `jobs${round % 10}/new${round++}.go`, text);
        await client.open(question.uri, text);
        await new Probe(EMBEDSIGHT, client, question.uri, text).rename();
        await ask(EMBEDSIGHT, client, question);
        await client.close(question.uri);
      };
      const readings = await repeat(ROUNDS / ROUNDS_PER_READING, async () => {
        await repeat(ROUNDS_PER_READING, openEditAndClose);
        return [
          figure(round),
          `${figure(megabytes(client, 'now'))} MB`,
          `${figure(megabytesOfChildren(client))} MB`,
        ];
      });
      printTable([
        ['opens, edits and closes', 'Resident memory of the server', 'Peak of the check process'],
        ...readings,
      ]);

      await untilFinished(client, 'checking');
      // V8 gives memory back for a few seconds after the work has ended.
      await sleep(IDLE_SECONDS * 1000);
      const before = processorTime(client);
      await sleep(IDLE_SECONDS * 1000);
      printTable([
        ['idle', 'Processor time'],
        [`in ${IDLE_SECONDS} s`, `${processorTime(client) - before} ms`],
      ]);
    }),
  );
}
