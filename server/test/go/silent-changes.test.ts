// Runs both revisions in Go, and holds `embedsight diff` to what they did.

import { expect, test } from 'vitest';
import { GO_VARIABLES, runGo } from '../../../tools/support/go';
import { RULES } from '../../src/diagnostics/rule-list';
import { randomChanges } from '../compare/random-changes';
import { repository } from '../compare/repository';
import { embedsight } from '../support/command';

const GRAPHS = 150;
const SEED = Number(process.env.CHANGE_SEED ?? 1);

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
  const { folder, before, after } = runBothSides(randomChanges(GRAPHS, SEED));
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
    // fmt also prints the library's types as fields, which the program does not show.
    ({ severity, file }) => severity === 'warning' && file === 'types.go',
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

test('it follows a value into io.Copy and errors.As', () => {
  const { folder, before, after } = runBothSides({
    'main.go': `package main

import (
	"errors"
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

type cause struct{}

func (cause) Error() string { return "cause" }
«¦func (cause) Timeout() bool { return true }
»
type failure struct{ cause }

func main() {
	var timeout interface{ Timeout() bool }
	fmt.Print(errors.As(failure{}, &timeout), " ")
	c := &counter{source: source{strings.NewReader("text")}}
	io.Copy(io.Discard, c)
	fmt.Print(c.reads)
}
`,
  });
  expect([before, after]).toEqual(['false 2', 'true 0']);
  expect(embedsight(folder, ['diff'], GO_VARIABLES).stdout).toMatch(
    /^main.go:15:6: \*counter now implements io.WriterTo .*\nmain.go:27:6: failure now implements interface\{ Timeout \} .*\n$/,
  );
});
