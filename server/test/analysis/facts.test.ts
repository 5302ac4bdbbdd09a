import { assertionsOn } from '../../src/analysis/facts/assertions';
import { usesOfType, usesOfValue } from '../../src/analysis/facts/value-uses';
import { referencesTo } from '../../src/analysis/index/references';
import { declaredType } from '../../src/semantics/types/declared-types';
import { placeOf } from '../../src/syntax/place';
import { nodeAt } from '../../src/syntax/walk';
import { placeText, runFixtures } from '../support/fixtures';

function listed({ analysis }, sites) {
  return (
    [...new Set(sites.map((site) => placeText(placeOf(analysis.resolve(site).node))))].sort().join('\n') ||
    'none'
  );
}

const ends = (context, { uses }) =>
  listed(
    context,
    uses
      .filter((use) => use.kind === 'assertion' || use.callee === 'encoding/json.Marshal')
      .map((use) => use.operand),
  );

const at = ({ file, offset }) => nodeAt(file, offset);

runFixtures('analysis', {
  type: async (context) => ends(context, await usesOfType(context, at(context).parent)),
  nested: async (context) =>
    ends(context, await usesOfType(context, at(context).parent, { throughStructs: true })),
  value: async (context) => ends(context, await usesOfValue(context, at(context).parent)),
  references: async (context) =>
    (await referencesTo(context, at(context))).map(({ node }) => placeText(placeOf(node))).join('\n'),
  assertions: async (context) =>
    listed(
      context,
      (await assertionsOn(context, declaredType(context.checker, at(context).parent))).map(
        ({ site }) => site,
      ),
    ),
});
