// A marker's verb is the code of the finding that starts at its target. Whatever has no marker must be silent.

import { expect, test } from 'vitest';
import { isChange } from '../../src/features/action';
import { HAZARD_RULES } from '../../src/features/hazards/rules';
import { placeText, type Question, readFixtures, runFixtures } from '../support/fixtures';
import { allFindings, findingsIn } from './findings';

async function findingsAt(question: Question) {
  return (await findingsIn(question)).filter(({ span }) => span.start === question.offset);
}

async function messages(question: Question) {
  const found = (await findingsAt(question)).filter(({ code }) => code === question.marker.verb);
  return found.map(({ message }) => message).join('\n');
}

async function related(question: Question) {
  const links = (await findingsAt(question)).flatMap((finding) => finding.related);
  return links.map(({ place, message }) => `${message}: ${placeText(place)}`).join('\n');
}

async function fixes(question: Question) {
  const actions = (await findingsAt(question)).flatMap((finding) => finding.fixes?.() ?? []);
  const lines = actions.flatMap((action) =>
    isChange(action)
      ? [
          `${action.title}${action.safe ? ' (safe)' : ''}`,
          ...action.edits.flatMap(({ text }) => text.split('\n')),
        ]
      : [`${action.title}: refused, as ${action.reason}`],
  );
  return lines.filter((line) => line.trim() !== '').join('\n');
}

runFixtures('hazards', {
  ...Object.fromEntries(HAZARD_RULES.map(({ code }) => [code, messages])),
  related,
  fix: fixes,
});

test.each(readFixtures('hazards'))('$name has no finding without a marker', async ({ files, markers }) => {
  const unmarked = (await allFindings(files)).filter(
    ({ path, span, code }) =>
      !markers.some((marker) => marker.path === path && marker.offset === span.start && marker.verb === code),
  );
  expect(unmarked.map(({ path, line, message }) => `${path}:${line}: ${message}`)).toEqual([]);
});
