// Each of these gets an answer or a refusal, and spoils nothing else. `npm run bench -- extremes` times them.

import { expect, test } from 'vitest';
import { EXTREMES, ORDINARY } from '../../tools/support/extremes';
import { DEFAULT_SEVERITIES } from '../src/diagnostics/rule-list';
import { diagnoseFile } from '../src/diagnostics/runner';
import { hoverAt } from '../src/ide/hover/hover';
import { plainText } from '../src/ide/rich-text';
import { ask, createWorkspace } from './support/fixtures';

test.each(EXTREMES)('$name', async ({ source, wanted }) => {
  const { workspace } = createWorkspace([
    ['go.mod', 'module example.com/m\ngo 1.27\n'],
    ['extreme.go', source()],
    ['ordinary.go', ORDINARY.source()],
  ]);
  const hoverIn = (path: string) => {
    const { checker, file } = ask(workspace, path);
    const hover = hoverAt(checker, file, file.text.lastIndexOf('.X') + 1);
    return hover?.lines.map(plainText).join('\n') ?? '';
  };

  expect(hoverIn('extreme.go')).toMatch(wanted);
  expect(hoverIn('ordinary.go')).toMatch(ORDINARY.wanted);
  const context = ask(workspace, 'extreme.go');
  const { diagnostics } = await diagnoseFile(context, DEFAULT_SEVERITIES);
  const errors = diagnostics.filter(({ severity }) => severity === 'error').map(({ code }) => code);
  expect(errors).toEqual(String(wanted).includes('ambiguous') ? ['ambiguous-selector'] : []);
});
