import { join, resolve } from 'node:path';
import { goSetting, runGo } from './go';
import { projectPath } from './project';

/** A set of Go packages. */
export interface Corpus {
  /** The folder in which the patterns are read. */
  readonly directory: string;
  readonly patterns: readonly string[];
  /** Whether their dependencies outside the standard library belong to it. */
  readonly dependencies: boolean;
}

export const CORPUS_NAMES = ['std', 'cmd', 'kubernetes'] as const;
export type CorpusName = (typeof CORPUS_NAMES)[number];

export function isCorpusName(name: string): name is CorpusName {
  return CORPUS_NAMES.some((known) => known === name);
}

export function standardLibraryFolder(): string {
  return join(goSetting('GOROOT'), 'src');
}

/** Downloads what the corpus lacks. */
export function namedCorpus(name: CorpusName): Corpus {
  if (name === 'kubernetes') {
    const directory = projectPath('tools/conformance/corpora', name);
    runGo(['mod', 'download'], directory);
    return { directory, patterns: ['.'], dependencies: true };
  }
  const directory = join(standardLibraryFolder(), name === 'cmd' ? name : '');
  return { directory, patterns: [name], dependencies: false };
}

/** A named corpus, or all the packages below a folder. */
export function corpusOf(source: string): Corpus {
  return isCorpusName(source)
    ? namedCorpus(source)
    : { directory: resolve(source), patterns: ['./...'], dependencies: false };
}
