import type { Header, ImportDecl, ImportSpec } from '../declaration';
import {
  commentEnd,
  detached,
  END,
  endOfLine,
  matchEnd,
  NAME,
  Scanner,
  STRING,
  startOfLine,
} from '../lexer/scanner';
import { stringValue } from '../literals';

const BLANKS = /[\s\ufeff]*/y;
const GO_BUILD = /^\/\/go:build(?:\s+(.*))?$/;
const PLUS_BUILD = /^\/\/\s*\+build(?:\s+(.*))?$/;
const GENERATED = /^\/\/ Code generated .* DO NOT EDIT\.\r?$/m;
const ENDS_IMPORTS: ReadonlySet<string> = new Set([END, 'func', 'type', 'var', 'const']);

export function readHeader(text: string): Header {
  const scanner = new Scanner(text, 0);
  let packageName: string | undefined;
  let packageEnd = 0;
  if (scanner.next() === 'package' && scanner.next() === NAME) {
    packageName = detached(scanner.name);
    packageEnd = scanner.end;
  }
  const importDecls: ImportDecl[] = [];
  // A file without a package clause may not be Go at all, and is not searched for imports.
  while (
    !ENDS_IMPORTS.has(scanner.kind) &&
    (packageName !== undefined || /^(?:import|;)$/.test(scanner.kind))
  ) {
    if (scanner.kind === 'import') importDecls.push(readImportDecl(scanner));
    else scanner.next();
  }
  const imports = importDecls.flatMap((declaration) => declaration.specs);
  return { packageName, packageEnd, ...readLeadingComments(text), importDecls, imports };
}

/** Leaves the scanner on the first token that is not part of the declaration. */
function readImportDecl(scanner: Scanner): ImportDecl {
  let { start, end } = scanner;
  const grouped = scanner.next() === '(';
  const specs: ImportSpec[] = [];
  let name: { text: string; start: number } | undefined;
  for (let kind = scanner.kind; !ENDS_IMPORTS.has(kind) && kind !== 'import'; kind = scanner.next()) {
    if (kind === ';' && !grouped) break;
    end = scanner.end;
    if (kind === ')') break;
    const text = detached(scanner.text.slice(scanner.start, end));
    if (kind === STRING) {
      specs.push({ start: name?.start ?? scanner.start, end, path: stringValue(text), name: name?.text });
    }
    name = kind === NAME || kind === '.' ? { text, start: scanner.start } : undefined;
  }
  return { start, end, grouped, specs };
}

/**
 * A `//go:build` line counts anywhere before the first token. A `+build` line counts only in the
 * opening run of line comments, and only where a blank line follows it within that run.
 */
function readLeadingComments(text: string): Pick<Header, 'goBuild' | 'plusBuild' | 'generated'> {
  let goBuild: string | undefined;
  let generated = false;
  const plusLines: string[] = [];
  let honouredPlusLines = 0;
  let inOpeningRun = true;
  for (let previousEnd = 0; ; ) {
    const start = matchEnd(BLANKS, text, previousEnd);
    if (inOpeningRun && endOfLine(text, previousEnd + 1) < start) honouredPlusLines = plusLines.length;
    const end = commentEnd(text, start);
    if (end === start) break;
    const comment = text.slice(start, end);
    generated ||= GENERATED.test(comment);
    if (comment.startsWith('/*')) {
      inOpeningRun = false;
    } else if (startOfLine(text, start) >= previousEnd) {
      const goLine = GO_BUILD.exec(comment.trimEnd());
      const plusLine = PLUS_BUILD.exec(comment.trimEnd());
      if (goLine) goBuild ??= detached(goLine[1] ?? '');
      if (plusLine) plusLines.push(detached(plusLine[1] ?? ''));
    }
    previousEnd = end;
  }
  return { goBuild, plusBuild: plusLines.slice(0, honouredPlusLines), generated };
}
