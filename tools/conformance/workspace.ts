// Holds the workspace against `go list`: for each package its name, files and language version, and
// for each import its folder. Usage: tsx tools/conformance/workspace.ts CORPUS|FOLDER...

import { compareWithGoList } from '../../server/test/go/go-list-agreement';
import { corpusOf } from '../support/corpora';
import { runTool } from '../support/project';

runTool(() => {
  const sources = process.argv.slice(2);
  if (sources.length === 0) throw new Error('usage: tsx tools/conformance/workspace.ts CORPUS|FOLDER...');
  for (const source of sources) {
    const corpus = corpusOf(source);
    for (const pattern of corpus.patterns) {
      const { packages, files, imports, differences } = compareWithGoList(pattern, corpus.directory);
      for (const difference of differences) console.log(difference);
      const counts = `${packages} packages, ${files} files and ${imports} imports`;
      console.log(`${source}: ${differences.length} differences in ${counts}`);
      if (differences.length > 0) process.exitCode = 1;
    }
  }
});
