// Runs both revisions in Go, and holds `embedsight diff` to what they did.

import { expect, test } from 'vitest';
import { GO_VARIABLES, runGo } from '../../../tools/support/go';
import { RULES } from '../../src/diagnostics/rule-list';
import { randomChanges } from '../compare/random-changes';
import { repository } from '../compare/repository';
import { embedsight } from '../support/command';

const GRAPHS = Number(process.env.EMBEDSIGHT_GRAPHS ?? 150);

function runBothSides(files: Record<string, string>) {
  let before = '';
  const folder = repository(files, (root) => {
    before = runGo(['run', '.'], root);
  });
  return { folder, before, after: runGo(['run', '.'], folder) };
}

/** A key that only appears is information. A hook writes its number. */
function isEncodedOtherwise(before, after) {
  if (typeof before === 'number' || typeof after === 'number') return before !== after;
  return Object.entries(before).some(([key, id]) => after[key] !== id);
}

test('on random changes to random graphs, it warns exactly where the program behaves otherwise', {
  timeout: 600_000,
}, () => {
  const { folder, before, after } = runBothSides(randomChanges(GRAPHS));
  const [old, now] = [before, after].map((output) =>
    output
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
  const wanted = old.flatMap(([type, selected, methods, encoded], at) => [
    ...(selected === now[at][1] ? [] : [`${type} rebound-member`]),
    ...(methods === now[at][2] ? [] : [`${type} changed-methods`]),
    ...(isEncodedOtherwise(encoded, now[at][3]) ? [`${type} changed-encoding`] : []),
  ]);
  const warnings = JSON.parse(embedsight(folder, ['diff', '--json', '.'], GO_VARIABLES).stdout).filter(
    ({ severity }) => severity === 'warning',
  );
  const found = warnings.map(({ message, code }) => `${/\bu\d+_\d/.exec(message)} ${code}`);
  expect([...new Set(found)].sort()).toEqual(wanted.sort());
  for (const code of ['rebound-member', 'changed-methods', 'changed-encoding'])
    expect(wanted.filter((each) => each.endsWith(code)).length).toBeGreaterThan(GRAPHS / 20);
});

test.each(RULES.filter(({ explanation }) => explanation.addedText))(
  'the change for $code behaves and is reported as the page says',
  ({ explanation: { example, addedText, output, findings } }) => {
    const { folder, before, after } = runBothSides({
      'main.go': example.replace(addedText, `«¦${addedText}»`),
    });
    expect(after).toBe(output);
    expect(before).not.toBe(output);
    expect(embedsight(folder, ['diff'], GO_VARIABLES)).toMatchObject({
      stdout: `${findings.join('\n')}\n`,
      status: 1,
    });
  },
);

test('it follows a value into io.Copy', () => {
  const { folder, before, after } = runBothSides({
    'main.go': `package main

import (
	"fmt"
	"io"
	"strings"
)

type source struct{ text *strings.Reader }

func (s source) Read(p []byte) (int, error) { return s.text.Read(p) }
«¦func (s source) WriteTo(w io.Writer) (int64, error) { return s.text.WriteTo(w) }
»
type counter struct {
	source
	reads int
}

func (c *counter) Read(p []byte) (int, error) { c.reads++; return c.source.Read(p) }

func main() {
	c := &counter{source: source{strings.NewReader("text")}}
	io.Copy(io.Discard, c)
	fmt.Print(c.reads)
}
`,
  });
  expect([before, after]).toEqual(['2', '0']);
  expect(embedsight(folder, ['diff'], GO_VARIABLES).stdout).toMatch(
    /^main.go:14:6: \*counter now implements io.WriterTo .*\n$/,
  );
});
