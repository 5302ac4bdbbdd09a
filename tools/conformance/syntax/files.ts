import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { isCorpusName, namedCorpus } from '../../support/corpora';
import { runGo } from '../../support/go';

function goFilesIn(folder: string, recursive: boolean): string[] {
  return readdirSync(folder, { recursive, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith('.go'))
    .map((entry) => resolve(entry.parentPath, entry.name))
    .sort();
}

/** Every Go file below a folder, or in the folders of a corpus's packages, whatever build it is for. */
export function goFilesOf(source: string): string[] {
  if (!isCorpusName(source)) return goFilesIn(source, true);
  const { directory, patterns, dependencies } = namedCorpus(source);
  const options = dependencies ? ['-deps', '-f={{if not .Standard}}{{.Dir}}{{end}}'] : ['-f={{.Dir}}'];
  return runGo(['list', '-e', ...options, ...patterns], directory)
    .split('\n')
    .filter(Boolean)
    .flatMap((folder) => goFilesIn(folder, false));
}
