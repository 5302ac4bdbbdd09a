// A marker's verb is the code of the finding that starts at its target. Whatever has no marker must be silent.

import { expect, test } from 'vitest';
import { RULES } from '../../src/diagnostics/rule-list';
import { hasChange } from '../../src/edits/action';
import { type MarkerContext, placeText, readFixtures, runFixtures } from '../support/fixtures';
import { allFindings, findingsIn } from './findings';

async function findingsAt(context: MarkerContext) {
  return (await findingsIn(context)).filter(({ span }) => span.start === context.offset);
}

async function messages(context: MarkerContext) {
  const found = (await findingsAt(context)).filter(({ code }) => code === context.marker.verb);
  return found.map(({ message }) => message).join('\n');
}

async function severity(context: MarkerContext) {
  return (await findingsAt(context)).map((finding) => finding.severity).join('\n');
}

async function related(context: MarkerContext) {
  const links = (await findingsAt(context)).flatMap((finding) => finding.related);
  return links.map(({ place, message }) => `${message}: ${placeText(place)}`).join('\n');
}

async function fixes(context: MarkerContext) {
  const actions = (await Promise.all((await findingsAt(context)).map(({ fixes }) => fixes?.() ?? []))).flat();
  const lines = actions.flatMap((action) =>
    hasChange(action)
      ? [
          `${action.title}${action.safe ? ' (safe)' : ''}`,
          ...action.change.flatMap(({ edits }) => edits).flatMap(({ text }) => text.split('\n')),
        ]
      : [`${action.title}: refused, as ${action.reason}`],
  );
  return lines.filter((line) => line.trim() !== '').join('\n');
}

runFixtures('diagnostics/hazards', {
  ...Object.fromEntries(RULES.map(({ code }) => [code, messages])),
  related,
  severity,
  fix: fixes,
});

test.each(readFixtures('diagnostics/hazards'))(
  '$name has no finding without a marker',
  async ({ files, markers }) => {
    const unmarked = (await allFindings(files)).filter(
      ({ path, span, code }) =>
        !markers.some(
          (marker) => marker.path === path && marker.offset === span.start && marker.verb === code,
        ),
    );
    expect(unmarked.map(({ path, line, message }) => `${path}:${line}: ${message}`)).toEqual([]);
  },
);
