// Checks the files of one package into plain data, with a record of what each result rests on.

import type { Severities } from '../../../../shared/severities';
import type { Analysis } from '../../analysis/analysis';
import type { Reads } from '../../analysis/cache/read-log';
import { remember } from '../../base/collections';
import type { Span } from '../../base/span';
import { spanOf } from '../../base/span';
import { SourceFile } from '../../syntax/source-file';
import { inputOf } from '../../workspace/files/inputs';
import type { UnresolvedReason } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { Snapshot } from '../../workspace/snapshot';
import type { Diagnostic } from '../runner';
import { checkFiles } from './check-files';
import type { Omission } from './omissions';

export interface PlainDiagnostic extends Pick<Diagnostic, 'code' | 'severity' | 'span' | 'message'> {
  readonly related: readonly (Span & { readonly path: string; readonly message: string })[];
}

export interface FileResult {
  readonly path: string;
  readonly diagnostics: readonly PlainDiagnostic[];
  readonly omissions: readonly Omission[];
  /** Set where the file cannot be read. */
  readonly failure?: UnresolvedReason;
}

export interface RecordedResult {
  readonly result: FileResult;
  readonly reads: Reads;
}

/** `release` is called after each file, when nothing here holds a node of it. */
export async function checkPackage(
  analysis: Analysis,
  paths: readonly string[],
  severities: Severities,
  release: (file: SourceFile) => void = (file): void => file.forgetBodies(),
): Promise<RecordedResult[]> {
  const results: RecordedResult[] = [];
  for (const path of paths) {
    const reads = new Set<string>();
    let result: FileResult = { path, diagnostics: [], omissions: [] };
    let file: SourceFile | undefined;
    await analysis.log.record(reads, async () => {
      for await (const checked of checkFiles(analysis.renewed(), [path], severities)) {
        if (isUnresolved(checked)) result = { ...result, failure: checked };
        else result = { path, diagnostics: checked.diagnostics.map(plain), omissions: checked.omissions() };
        file = isUnresolved(checked) ? undefined : checked.context.file;
      }
    });
    // A related place moves with the bodies above it.
    for (const { related } of result.diagnostics)
      for (const place of related) reads.add(inputOf('text', place.path));
    reads.add(inputOf('text', path));
    // A copy, since a message that quotes a name would keep the file's text alive.
    results.push({ result: structuredClone(result), reads });
    if (file) release(file);
  }
  return results;
}

function plain({ code, severity, span, message, related }: Diagnostic): PlainDiagnostic {
  return {
    code,
    severity,
    span: spanOf(span),
    message,
    related: related.map(({ place, message }) => ({ path: place.file.path, ...spanOf(place), message })),
  };
}

/** Gives the places of plain diagnostics their files back, for lines and columns. It parses nothing. */
export function diagnosticsWithFiles(
  snapshot: Snapshot,
  { path, diagnostics }: FileResult,
  files: Map<string, SourceFile>,
): { file: SourceFile; diagnostic: Diagnostic }[] {
  const fileAt = (at: string): SourceFile => textOnlyFile(snapshot, at, files);
  return diagnostics.map((diagnostic) => ({
    file: fileAt(path),
    diagnostic: {
      ...diagnostic,
      related: diagnostic.related.map(({ path, start, end, message }) => ({
        place: { file: fileAt(path), start, end },
        message,
      })),
    },
  }));
}

/** A file that belongs to no build, kept in `files`. */
export function textOnlyFile(snapshot: Snapshot, path: string, files: Map<string, SourceFile>): SourceFile {
  return remember(files, path, () => {
    const text = snapshot.readText(path);
    return new SourceFile(path, typeof text === 'string' ? text : '');
  });
}
