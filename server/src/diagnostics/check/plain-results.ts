// Findings as plain data, which can be stored and sent to another thread or process.

import { remember } from '../../base/collections';
import type { Span } from '../../base/span';
import { spanOf } from '../../base/span';
import { SourceFile } from '../../syntax/source-file';
import type { UnresolvedReason } from '../../workspace/program';
import type { Snapshot } from '../../workspace/snapshot';
import type { Diagnostic } from '../runner';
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

export function plainDiagnostic({ code, severity, span, message, related }: Diagnostic): PlainDiagnostic {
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
