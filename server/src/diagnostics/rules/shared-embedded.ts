// A shallow copy shares what its embedded pointer points to, so a promoted field of the copy is the original's too.

import { sharedWrites } from '../../analysis/fields/shallow-copies';
import { copyPointee } from '../../refactorings/fields/copy-pointee';
import { pathText } from '../../semantics/members/member-text';
import { lastStep } from '../../semantics/members/paths';
import type { Ident } from '../../syntax/ast';
import { placeOf } from '../../syntax/place';
import { declarationsOf } from '../messages';
import type { Rule, RuleContext, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Settings struct{ Retries int }

type Client struct{ *Settings }

func (c *Client) WithRetries(n int) *Client {
	clone := *c
	clone.Retries = n
	return &clone
}

func main() {
	original := &Client{&Settings{Retries: 1}}
	original.WithRetries(5)
	fmt.Println(original.Retries)
}
`,
  problem: ['`clone.Retries` looks like a field of the copy, and is `clone.Settings.Retries`:'],
  output: `5
`,
  findings: [
    'main.go:10:2: clone is a shallow copy that shares the embedded pointer Settings, so setting Retries on it changes the original too. Copy what Settings points to first. (shared-embedded)',
  ],
  details: [
    'A copy is `clone := *c` or `*clone = *c`, a literal that takes the pointer from another value of its type, or',
    'a value receiver or a `clone := c` that the function returns. The field may be set by a method or a function that gets the copy.',
    'The result of a `Clone` or `Copy` that returns such a copy counts too, and so does a literal that takes',
    'the pointer from a package variable, such as `http.DefaultClient`.',
    '',
    '**Silent** where the function gives the copy another pointer, where the selector names the pointer',
    '(`clone.Settings.Retries`), where the field is updated from its own value, where a literal takes the',
    'pointer and only its methods set the field, unless it is returned, and in tests.',
  ],
  cure: ['Give the copy its own struct, which the quick fix does, or embed the struct by value.'],
};

export const SHARED_EMBEDDED: Rule = {
  code: 'shared-embedded',
  severity: 'warning',
  summary: 'A promoted field is set on a shallow copy, which shares it with the original.',
  explanation: EXPLANATION,
  visit: {
    assign({ left, right, operator }, context): void {
      for (const target of left) {
        if (operator === ':=' && target.kind === 'ident') examine(target, context);
        if (target.kind === 'unary' && target.operand.kind === 'ident' && right[0]?.kind === 'unary')
          examine(target.operand, context);
      }
    },
    valueSpec({ names }, context): void {
      for (const name of names) examine(name, context);
    },
    funcDecl({ receiver }, context): void {
      for (const name of receiver?.names ?? []) examine(name, context);
    },
  },
};

function examine(copy: Ident, { checker, report }: RuleContext): void {
  for (const { path, write, field, global } of sharedWrites(checker, copy)) {
    const pointer = pathText(path);
    const problem = global
      ? `the embedded pointer ${pointer} of ${copy.name} comes from the package variable ${global.name}, so setting ${field.name} on it changes that for all its users`
      : `${copy.name} is a shallow copy that shares the embedded pointer ${pointer}, so setting ${field.name} on it changes the original too`;
    report({
      span: copy,
      message: `${problem}. Copy what ${pointer} points to first.`,
      related: [
        { place: placeOf(write), message: `${field.name} is set here` },
        ...declarationsOf([...lastStep(path), ...lastStep(path.slice(0, 1))], 'is embedded here'),
      ],
      fixes: () => copyPointee(checker, copy, path),
    });
  }
}
