import type { PlatformPath } from 'node:path';
import { remember } from '../../base/collections';
import type { Header } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import { isHidden } from '../files/paths';
import type { BuildChoice } from '../program';
import { ARCHITECTURES, SYSTEMS } from './platforms';

export type Constraint =
  | { readonly kind: 'tag'; readonly name: string }
  | { readonly kind: 'not'; readonly operand: Constraint }
  | { readonly kind: 'all' | 'any'; readonly operands: readonly Constraint[] };

const ALWAYS: Constraint = { kind: 'all', operands: [] };
const NEVER: Constraint = { kind: 'any', operands: [] };
const TAG = /^[\p{L}\p{Nd}_.]+$/u;
/** Go refuses longer expressions too, and this bounds the recursion over them. */
const MOST_TOKENS = 3000;

function tag(name: string): Constraint {
  return { kind: 'tag', name };
}

/** A malformed line keeps its file out of every build. */
function parseGoBuild(expression: string): Constraint {
  const tokens = expression.match(/&&|\|\||[!()&|]|[^\s!()&|]+/g) ?? [];
  if (tokens.length > MOST_TOKENS) return NEVER;
  let next = 0;
  let isValid = true;
  const accept = (token: string): boolean => tokens[next] === token && ++next > 0;
  const series = (kind: 'all' | 'any', operator: string, operand: () => Constraint): Constraint => {
    const operands = [operand()];
    while (accept(operator)) operands.push(operand());
    return { kind, operands };
  };
  const alternatives = (): Constraint => series('any', '||', () => series('all', '&&', negation));
  const negation = (): Constraint => (accept('!') ? { kind: 'not', operand: atom() } : atom());
  const atom = (): Constraint => {
    if (accept('(')) {
      const inner = alternatives();
      isValid &&= accept(')');
      return inner;
    }
    const name = tokens[next++] ?? '';
    isValid &&= TAG.test(name);
    return tag(name);
  };
  const constraint = alternatives();
  return isValid && next === tokens.length ? constraint : NEVER;
}

/** Spaces separate alternatives, and commas their terms. */
function parsePlusBuild(line: string): Constraint {
  const term = (word: string): Constraint => {
    if (word === '!' || word.startsWith('!!')) return tag('ignore');
    if (word.startsWith('!')) return { kind: 'not', operand: term(word.slice(1)) };
    return tag(TAG.test(word) ? word : 'ignore');
  };
  const options = line.trim().split(/\s+/);
  return {
    kind: 'any',
    operands: options.map((option) => ({ kind: 'all', operands: option.split(',').map(term) })),
  };
}

const headerConstraints: WeakMap<Header, Constraint> = new WeakMap();

/** What a file's build lines ask for. Importing `C` asks for cgo. */
export function headerConstraint(header: Header): Constraint {
  return remember(headerConstraints, header, () => {
    const operands =
      header.goBuild === undefined ? header.plusBuild.map(parsePlusBuild) : [parseGoBuild(header.goBuild)];
    if (header.imports.some((spec) => spec.path === 'C')) operands.push(tag('cgo'));
    return { kind: 'all', operands };
  });
}

/** What a file's name asks for, as in `pipe_linux_arm64_test.go`. */
export function nameConstraint(fileName: string): Constraint {
  if (isHidden(fileName) || !fileName.endsWith('.go')) return NEVER;
  if (!fileName.includes('_')) return ALWAYS;
  const suffixes = fileName.slice(0, fileName.indexOf('.')).split('_').slice(1);
  if (suffixes.at(-1) === 'test') suffixes.pop();
  const last = suffixes.at(-1) ?? '';
  const beforeLast = suffixes.at(-2) ?? '';
  if (SYSTEMS.has(beforeLast) && ARCHITECTURES.has(last)) {
    return { kind: 'all', operands: [tag(beforeLast), tag(last)] };
  }
  return SYSTEMS.has(last) || ARCHITECTURES.has(last) ? tag(last) : ALWAYS;
}

/** All that a file asks for. An untitled buffer has no name that could ask for anything. */
export function fileConstraint(paths: PlatformPath, { path, header }: SourceFile): Constraint {
  const byName = paths.isAbsolute(path) ? nameConstraint(paths.basename(path)) : ALWAYS;
  return { kind: 'all', operands: [headerConstraint(header), byName] };
}

/** What a file asks for, together with a choice among its builds. */
export function chosenConstraint(paths: PlatformPath, file: SourceFile, choice?: BuildChoice): Constraint {
  if (!choice) return fileConstraint(paths, file);
  const taken = [file, ...choice.including].map((each) => fileConstraint(paths, each));
  const left = choice.excluding.map(
    (each): Constraint => ({ kind: 'not', operand: fileConstraint(paths, each) }),
  );
  return { kind: 'all', operands: [...taken, ...left] };
}

export interface Tags {
  has(tag: string): boolean;
}

export function holds(constraint: Constraint, tags: Tags): boolean {
  switch (constraint.kind) {
    case 'tag':
      return tags.has(constraint.name);
    case 'not':
      return !holds(constraint.operand, tags);
    case 'all':
      return constraint.operands.every((operand) => holds(operand, tags));
    case 'any':
      return constraint.operands.some((operand) => holds(operand, tags));
  }
}

export function tagsIn(constraint: Constraint): string[] {
  if (constraint.kind === 'tag') return [constraint.name];
  return constraint.kind === 'not' ? tagsIn(constraint.operand) : constraint.operands.flatMap(tagsIn);
}

/** The `N` of the tag `go1.N`. */
export function releaseOfTag(name: string): number | undefined {
  return /^go1\.[1-9]\d*$/.test(name) ? Number(name.slice('go1.'.length)) : undefined;
}

/** The oldest release that the constraint allows, or 0 where it names none. */
function oldestRelease(constraint: Constraint, isNegated: boolean): number {
  if (constraint.kind === 'tag') return isNegated ? 0 : (releaseOfTag(constraint.name) ?? 0);
  if (constraint.kind === 'not') return oldestRelease(constraint.operand, !isNegated);
  const releases = constraint.operands.map((operand) => oldestRelease(operand, isNegated));
  if (releases.length === 0) return 0;
  return (constraint.kind === 'all') !== isNegated ? Math.max(...releases) : Math.min(...releases);
}

/** The language version that a `//go:build go1.N` line sets. It cannot go below 1.21. */
export function languageVersionIn(header: Header): number | undefined {
  const release = header.goBuild === undefined ? 0 : oldestRelease(headerConstraint(header), false);
  return release === 0 ? undefined : Math.max(release, 21);
}
