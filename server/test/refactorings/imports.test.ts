import { expect, test } from 'vitest';
import { applyEdits } from '../../src/base/text-edit';
import { importEdits } from '../../src/edits/imports/import-edits';
import { SourceFile } from '../../src/syntax/source-file';

const group = (...lines: string[]) =>
  `import (\n${lines.map((line) => `${line && `\t${line}`}\n`).join('')})\n\n`;
const CGO = '// #include <a.h>\nimport "C"\n\n';

/** What happens, the imports before, the path to add or (behind `-`) to remove, and the imports after. */
const CASES: [string, string, string, string][] = [
  ['the first import', '', 'io', 'import "io"\n\n'],
  ['a second one makes a group', 'import "os"\n\n', 'io', group('"io"', '"os"')],
  [
    'a module stands under the standard library',
    'import "os"\n\n',
    'a.org/b',
    group('"os"', '', '"a.org/b"'),
  ],
  ['the standard library stands first', group('"a.org/b"'), 'io', group('"io"', '', '"a.org/b"')],
  [
    'the likest run takes it',
    group('"a.org/b"', '', '"z.org/a"', '"z.org/c"'),
    'z.org/b',
    group('"a.org/b"', '', '"z.org/a"', '"z.org/b"', '"z.org/c"'),
  ],
  ['a comment keeps its import', group('// Why.', '"os"'), 'io', group('"io"', '', '// Why.', '"os"')],
  [
    'comments are aligned anew',
    group('"bufio" // a', '"os"    // b'),
    'io',
    group('"bufio" // a', '"io"', '"os" // b'),
  ],
  ['a commented import stays single', 'import "os" // a\n\n', 'io', 'import "os" // a\n\nimport "io"\n\n'],
  ['cgo keeps its preamble', CGO, 'io', `${CGO}import "io"\n\n`],
  ['a group on one line stays', 'import ("os"; "fmt")\n\n', 'io', 'import ("os"; "fmt")\nimport "io"\n\n'],
  ['the last import goes', 'import "io"\n\n', '-io', ''],
  ['the last of a group goes', group('"io"'), '-io', ''],
  ['one of several declarations goes', 'import "io"\nimport "os"\n\n', '-io', 'import "os"\n\n'],
  [
    'a run goes with its blank line',
    group('"io"', '', '// Why.', '"a.org/b" // b'),
    '-a.org/b',
    group('"io"'),
  ],
  [
    'a heading stays',
    group('// Ours.', '"a.org/b"', '"a.org/c"'),
    '-a.org/b',
    group('// Ours.', '"a.org/c"'),
  ],
  ['one goes from a line', 'import ("io"; "os")\n\n', '-io', 'import ("os")\n\n'],
];

test.each(CASES)('%s', (_, before, change, after) => {
  for (const lineEnd of ['\n', '\r\n']) {
    const source = (imports: string) => `package p\n\n${imports}var _ int\n`.replaceAll('\n', lineEnd);
    const file = new SourceFile('a.go', source(before));
    const removed = file.header.imports.filter(({ path }) => `-${path}` === change);
    const added = removed.length > 0 ? [] : [{ path: change, name: undefined }];
    expect(applyEdits(file.text, importEdits(file, added, removed))).toBe(source(after));
  }
});
