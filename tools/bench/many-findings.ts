// Ten times the findings, or the embedded fields, may take at most ten times as long.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import type { CodeAction } from 'vscode-languageserver';
import { uriOf } from '../support/language-client';
import { FAULTY_FILES, type Scalable, WIDE_STRUCT } from '../support/many-findings';
import { BUNDLE } from '../support/project';
import { figure, printTable, timed } from './figures';
import { withModule } from './scratch';
import { EMBEDSIGHT, NODE_VARIABLES, withServer } from './servers';

export async function manyFindings(): Promise<void> {
  const rows = [['extremes', 'Count', 'Time', 'Time for a tenth', 'Ratio']];
  const measure = async (
    what: string,
    count: number,
    time: (count: number) => Promise<number>,
  ): Promise<void> => {
    const [small, large] = [await time(count / 10), await time(count)];
    rows.push([what, figure(count), `${figure(large)} ms`, `${figure(small)} ms`, figure(large / small)]);
  };
  for (const file of FAULTY_FILES)
    await measure(`code actions, ${file.name}`, 500, (count) => timeCodeActions(file, count));
  for (const file of FAULTY_FILES)
    await measure(`check --fix, ${file.name}`, 2000, (count) => timeCheck(file, count, ['--fix']));
  await measure(`check, ${WIDE_STRUCT.name}`, 2000, (count) => timeCheck(WIDE_STRUCT, count, []));
  printTable(rows);
}

/** With the whole file selected. */
function timeCodeActions({ source }: Scalable, count: number): Promise<number> {
  const text = source(count);
  return withModule([['a.go', text]], (folder) =>
    withServer(EMBEDSIGHT, folder, async (client) => {
      const uri = uriOf(join(folder, 'a.go'));
      await client.initialize();
      await client.open(uri, text);
      await client.take('textDocument/publishDiagnostics');
      const range = {
        start: { line: 0, character: 0 },
        end: { line: text.split('\n').length - 1, character: 0 },
      };
      return timed(async () => {
        const params = { textDocument: { uri }, range, context: { diagnostics: [] } };
        const actions = await client.request<CodeAction[]>('textDocument/codeAction', params);
        if (!actions.some(({ diagnostics }) => diagnostics?.length === count))
          throw new Error(`no action fixes all ${count} findings`);
      });
    }),
  );
}

function timeCheck({ name, source }: Scalable, count: number, flags: readonly string[]): Promise<number> {
  return withModule([['a.go', source(count)]], (cwd) =>
    timed(() => {
      const options = { cwd, env: NODE_VARIABLES, encoding: 'utf8' } as const;
      const { status, stdout, stderr } = spawnSync(
        process.execPath,
        [BUNDLE, 'check', '--no-cache', ...flags],
        options,
      );
      if (status !== 0) throw new Error(`${name}: findings are left: ${(stdout + stderr).slice(0, 200)}`);
    }),
  );
}
