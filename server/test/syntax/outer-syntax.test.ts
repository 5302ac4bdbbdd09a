import { expect, test } from 'vitest';
import { outerSyntaxError } from '../../src/syntax/outline/outer-syntax';
import { SourceFile } from '../../src/syntax/source-file';

// `‸` marks the error.
test.each([
  'package p',
  '\ufeffpackage p; import ("a"; . "b"; c `c`); import (); var (); type (T int); func f() {}; func g()',
  'package p\r\n\r\nconst (\r\n\ta = iota // one\r\n\tb /* two\n */ c\r\n)\r\n// The end.',
  '‸',
  '‸func f() {}',
  'package p\nimport (\n\t"a"\n‸func f() {}',
  'package p\nimport fmt‸\n',
  'package p\nfunc f() {}\n‸import "late"',
  'package p\n‸x := 1\n',
  'package p\n\n‸<<<<<<< HEAD\nvar a int\n',
])('%j', (marked) => {
  const offset = marked.indexOf('‸');
  expect(outerSyntaxError(new SourceFile('/a.go', marked.replace('‸', '')))).toBe(
    offset < 0 ? undefined : offset,
  );
});
