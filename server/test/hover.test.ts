import { explainAt } from '../src/features/explain';
import { hoverAt } from '../src/features/hover';
import { plainText } from '../src/features/rich-text';
import { placeText, type Question, runFixtures } from './support/fixtures';

function hoverLines({ checker, file, offset }: Question) {
  return hoverAt(checker, file, offset)?.lines.map(plainText) ?? ['none'];
}

function places({ checker, file, offset }: Question, which: 'declarations' | 'owners') {
  return (explainAt(checker, file, offset)?.[which] ?? []).map(placeText).join('\n') || 'none';
}

runFixtures('hover', {
  hover: (question) => hoverLines(question).join('\n'),
  headline: (question) => hoverLines(question)[0],
  path: (question) => / promoted from (\S+)/.exec(hoverLines(question)[0])?.[1] ?? hoverLines(question)[0],
  definition: (question) => places(question, 'declarations'),
  owner: (question) => places(question, 'owners'),
});
