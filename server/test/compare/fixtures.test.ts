// Each archive holds two revisions in one text, as «before¦after». A file that is empty on a side is absent there.
// A marker's verb is the code of the finding that starts at its target. Whatever has no marker must be silent.

import { describe, expect, test } from 'vitest';
import { silentChanges } from '../../src/compare/silent-changes';
import { placeText, ROOT, readFixtures } from '../support/fixtures';
import { revisionsOf, sideOf } from './two-revisions';

describe.each(readFixtures('changes'))('changes/$name', ({ files, markers }) => {
  test('gives the marked findings, and no other', async () => {
    const { revisions, paths } = revisionsOf(files);
    const { diagnostics, omissions } = await silentChanges(revisions, paths, {});
    const placeOf = (path, offset) => {
      const { file } = revisions.after.load(path);
      return placeText({ file, start: offset, end: offset });
    };
    const wanted = markers.map(({ path, offset, verb, wanted }) => {
      const start = sideOf(files.get(path).slice(0, offset), 'after').length;
      return `${placeOf(`${ROOT}/${path}`, start)} ${verb} ${wanted}`;
    });
    const found = diagnostics.flatMap(({ file, span, code, severity, message, related }) => {
      const place = placeOf(file.path, span.start);
      const links = related.map((each) => `${each.message}: ${placeText(each.place)}`).join('\n');
      const finding = `${place} ${code} ${severity === 'warning' ? '' : `${severity}: `}${message}`;
      const asksForLinks = wanted.some((line) => line.startsWith(`${place} related `));
      return asksForLinks ? [finding, `${place} related ${links}`] : [finding];
    });
    expect(found.sort()).toEqual(wanted.sort());
    expect(omissions.map(([, omission]) => omission)).toEqual([]);
  });
});
