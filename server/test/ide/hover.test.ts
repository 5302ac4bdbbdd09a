import { explainAt } from '../../src/ide/hover/explain';
import { hoverAt } from '../../src/ide/hover/hover';
import { plainText } from '../../src/ide/rich-text';
import { type MarkerContext, placeText, runFixtures } from '../support/fixtures';

function hoverLines({ checker, file, offset }: MarkerContext) {
  return hoverAt(checker, file, offset)?.lines.map(plainText) ?? ['none'];
}

function places({ checker, file, offset }: MarkerContext, which: 'declarations' | 'owners') {
  return (explainAt(checker, file, offset)?.[which] ?? []).map(placeText).join('\n') || 'none';
}

runFixtures('ide/hover', {
  hover: (context) => hoverLines(context).join('\n'),
  headline: (context) => hoverLines(context)[0],
  path: (context) => / promoted from (\S+)/.exec(hoverLines(context)[0])?.[1] ?? hoverLines(context)[0],
  definition: (context) => places(context, 'declarations'),
  owner: (context) => places(context, 'owners'),
});
