// Holds Find References against go/types, for every embedded field of a corpus.

import { AnalysisHost } from '../../../server/src/analysis/analysis';
import { FieldSearch } from '../../../server/src/analysis/promotion/field-search';
import { remember } from '../../../server/src/base/collections';
import { corpusOf } from '../../support/corpora';
import { oracle } from '../../support/oracle';
import { openWorkspace } from '../../support/product';
import { runTool } from '../../support/project';
import { unitOffset } from '../selectors/source-text';
import { embeddedFieldsIn } from './embedded-fields';

/** An analysis keeps all that it has read, so it is renewed now and then. */
const FILES_PER_ANALYSIS = 400;

runTool(async () => {
  const [source, surplus] = process.argv.slice(2);
  if (!source || surplus) throw new Error('usage: tsx tools/conformance/unembed/references.ts CORPUS|FOLDER');
  const corpus = corpusOf(source);

  const covered = new Set<string>();
  const wanted = new Map<string, Set<string>>();
  for await (const { file, members } of oracle(corpus)) {
    covered.add(file);
    for (const { offset, through = [] } of members.flatMap(({ uses }) => uses)) {
      for (const field of through)
        remember(wanted, `${field.file}:#${unitOffset(field)}`, () => new Set<string>()).add(
          `${file}:#${unitOffset({ file, offset })}`,
        );
    }
  }

  const host = new AnalysisHost(await openWorkspace(corpus.directory));
  const tally = { fields: 0, agreeing: 0, references: 0, 'in files of other builds': 0 };
  let analysis = host.analysis();
  for (const [index, path] of [...covered].sort().entries()) {
    if (index % FILES_PER_ANALYSIS === 0) analysis = host.analysis();
    for (const embedded of embeddedFieldsIn(analysis, path)) {
      const place = `${path}:#${embedded.field.identifier.start}`;
      const expected = wanted.get(place) ?? new Set<string>();
      wanted.delete(place);
      const uses = await (await FieldSearch.start(embedded)).references();
      const found = uses
        .filter(({ file }) => covered.has(file.path))
        .map(({ file, access }) => `${file.path}:#${access.name.start}`);
      const unique = new Set(found);
      const differences = [
        ...[...expected].filter((use) => !unique.has(use)).map((use) => `missed ${use}`),
        ...found.filter((use) => !expected.has(use)).map((use) => `surplus ${use}`),
        ...(unique.size < found.length ? ['a reference is listed twice'] : []),
      ];
      if (differences.length > 0)
        console.log([`${place} ${embedded.holderName}.${embedded.name}`, ...differences].join('\n  '));
      tally.fields++;
      tally.agreeing += Number(differences.length === 0);
      tally.references += expected.size;
      tally['in files of other builds'] += uses.length - found.length;
    }
  }
  const unseen = [...wanted.keys()].filter((place) => covered.has(place.replace(/:#\d+$/, '')));
  for (const place of unseen) console.log(`${place}: go/types has an embedded field here`);
  console.table(tally);
  if (unseen.length > 0 || tally.agreeing < tally.fields) process.exitCode = 1;
});
