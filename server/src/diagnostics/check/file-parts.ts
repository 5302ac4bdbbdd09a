// A long file is checked and cached in parts, so that an edit of one function does not cost the whole file.

import { append } from '../../base/collections';
import type { Declaration } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import { ignoreComments } from '../ignore';
import type { Omission } from './omissions';
import type { FileResult } from './plain-results';

/** Each part starts with new types, which costs about as much as checking a short function. */
const FUNCTIONS_PER_PART = 12;

export interface Part {
  readonly index: number;
  /** Of the file's parts. */
  readonly count: number;
}

export interface PartResult extends FileResult {
  readonly part: Part;
}

export interface FileToCheck {
  readonly path: string;
  /** The parts whose results the caller has. */
  readonly known: readonly Part[];
}

export const WHOLE_FILE: Part = { index: 0, count: 1 };

/** The split rests on the outline, and so outlasts an edit of a body. Ignore comments are judged on the whole file. */
export function splitIntoParts(file: SourceFile): (readonly Declaration[])[] {
  if (ignoreComments(file).size > 0) return [file.declarations];
  const parts: Declaration[][] = [[]];
  let functions = 0;
  for (const declaration of file.declarations) {
    if (declaration.bodyStart !== undefined && ++functions > parts.length * FUNCTIONS_PER_PART)
      parts.push([]);
    parts.at(-1)?.push(declaration);
  }
  return parts;
}

/** The files of which some part is not among the results. */
export function filesToCheck(paths: readonly string[], results: readonly PartResult[]): FileToCheck[] {
  const byPath = groupedByPath(results);
  return paths.flatMap((path) => {
    const parts = byPath.get(path) ?? [];
    return joinParts(parts) ? [] : [{ path, known: parts.map(({ part }) => part) }];
  });
}

/** The results of these files, in their order. */
export function resultsOfFiles(paths: readonly string[], results: readonly PartResult[]): FileResult[] {
  const byPath = groupedByPath(results);
  return paths.flatMap((path) => joinParts(byPath.get(path) ?? []) ?? []);
}

function groupedByPath(results: readonly PartResult[]): Map<string, PartResult[]> {
  const byPath = new Map<string, PartResult[]>();
  for (const result of results) append(byPath, result.path, result);
  return byPath;
}

/** Nothing while a part is missing. Results of an earlier split of the file may be among them. */
function joinParts(results: readonly PartResult[]): FileResult | undefined {
  const byCount = new Map<number, PartResult[]>();
  for (const result of results) append(byCount, result.part.count, result);
  for (const [count, candidates] of byCount) {
    const byIndex = new Map(candidates.map((result) => [result.part.index, result]));
    const parts = [...byIndex.values()].sort((a, b) => a.part.index - b.part.index);
    const [first] = parts;
    if (!first || parts.length < count) continue;
    return {
      path: first.path,
      diagnostics: parts.flatMap(({ diagnostics }) => diagnostics),
      omissions: joinOmissions(parts.flatMap(({ omissions }) => omissions)),
      ...(first.failure && { failure: first.failure }),
    };
  }
  return undefined;
}

/** A file names its first syntax error alone, and each missing package once. */
function joinOmissions(omissions: readonly Omission[]): Omission[] {
  const ofKind = (wanted: Omission['kind']): Omission[] => omissions.filter(({ kind }) => kind === wanted);
  const missing = new Map(ofKind('environment').map((each) => [JSON.stringify(each), each]));
  return [...ofKind('limit'), ...ofKind('syntax').slice(0, 1), ...missing.values()];
}
