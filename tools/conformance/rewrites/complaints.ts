import { runUnchecked } from '../../support/go';
import { unformattedFiles } from './gofmt';

/** What `go vet` and `gofmt` object to, without the lines and columns that a rewrite moves. */
export function complaints(folder: string): string[] {
  const findings = runUnchecked('go', ['vet', './...'], folder)
    .stderr.split('\n')
    .filter((line) => /^[^#]/.test(line) && !line.startsWith('go: downloading'));
  return [
    ...findings.map((line) => line.replace(/:\d+:\d+/g, '')),
    ...unformattedFiles(folder).map((path) => `gofmt: ${path}`),
  ];
}
