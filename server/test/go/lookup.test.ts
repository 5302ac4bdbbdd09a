import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runGo } from '../../../tools/support/go';
import { isInMethodSet, lookupMember } from '../../src/semantics/members/lookup';
import { selectionText } from '../../src/semantics/members/member-text';
import { resolveType } from '../../src/semantics/types/type-expressions';
import { embeddingGraph, MEMBER_NAMES } from '../support/embedding-graph';
import { ask, createWorkspace, TESTDATA } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';

const graphs = fc.sample(embeddingGraph, { seed: 1127, numRuns: 600 });

const files = graphs.flatMap(({ sources, types }, index): [string, string][] => {
  const variables = types.flatMap((type, number) => [`var v${number} ${type}`, `var p${number} *${type}`]);
  const upper = ['package upper', `import "example.com/m/g${index}/lower"`, ...sources.upper, ...variables];
  return [
    [`g${index}/lower/lower.go`, ['package lower', ...sources.lower].join('\n')],
    [`g${index}/upper/upper.go`, upper.join('\n')],
  ];
});

function ourAnswers(): string[] {
  const { workspace } = createWorkspace([['go.mod', 'module example.com/m\ngo 1.27\n'], ...files]);
  return graphs.flatMap((_, index) => {
    const { checker, file } = ask(workspace, `g${index}/upper/upper.go`);
    return file.declarations.flatMap((declaration) => {
      const { content } = file.parse(declaration);
      if (content.kind !== 'valueSpec') return [];
      const receiver = resolveType(checker, content.type);
      return MEMBER_NAMES.map((name) => {
        const lookup = lookupMember(checker, receiver, name, checker.packageOf(content));
        const context = `g${index} ${declaration.names[0]}.${name} ${lookup.kind}`;
        if (lookup.kind !== 'found')
          return lookup.kind === 'ambiguous' ? `${context} ${lookup.depth}` : context;
        const { selection } = lookup;
        const facts = `field=${selection.member.kind === 'field'} methodSet=${isInMethodSet(receiver, selection)}`;
        return `${context} ${selectionText(selection)} ${facts}`;
      });
    });
  });
}

test('every lookup in random embedding graphs agrees with go/types', () => {
  const oracle = join(TESTDATA, 'oracles/lookups/main.go');
  const expected = runGo(['run', oracle, temporaryFolder(files), ...MEMBER_NAMES])
    .trim()
    .split('\n');
  const ours = new Set(ourAnswers());

  expect(expected.filter((line) => !ours.has(line)).slice(0, 10)).toEqual([]);
  expect(ours.size).toBe(expected.length);
  for (const kind of [/absent/, /ambiguous [2-9]/, /found \w+\.\w+\.\w+ /]) {
    expect(expected.filter((line) => kind.test(line)).length, String(kind)).toBeGreaterThan(100);
  }
});
