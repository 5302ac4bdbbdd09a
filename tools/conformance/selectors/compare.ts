// Holds one answer of the product against the oracle's.

import type { Explanation, MemberExplanation } from '../../../server/src/ide/hover/explain';
import type { OracleMember, OraclePlace } from '../../support/oracle';
import { unitOffset } from './source-text';

export const ASPECTS = ['hover', 'definition', 'owner'] as const;
export type Aspect = (typeof ASPECTS)[number];

export interface Miss {
  readonly grade: 'silent' | 'wrong';
  /** What misses of one kind have in common. */
  readonly cause: string;
  readonly wanted?: string;
  readonly got?: string;
}

/** An aspect that is left out is right. */
export type Outcome = Partial<Record<Aspect, Miss>>;

type Places = MemberExplanation['owners'];

export function missEverywhere(miss: Miss): Outcome {
  return { hover: miss, definition: miss, owner: miss };
}

export function compare(member: OracleMember, answer: Explanation | undefined): Outcome {
  if (!answer) return missEverywhere({ grade: 'silent', cause: 'no selector or key was found there' });
  if (answer.kind === 'unknown') return missEverywhere({ grade: 'silent', cause: answer.cause });
  if (answer.kind === 'ambiguous') {
    const cause = 'called ambiguous';
    return missEverywhere({ grade: 'wrong', cause, wanted: headlineOf(member), got: answer.headline });
  }
  return {
    hover: compareHover(member, answer),
    definition: compareDefinition(member, answer.declarations),
    owner: compareOwners(member, answer.owners),
  };
}

/** Stands for the receiver's type in a direct member's line, which the oracle does not print. */
const ANY_RECEIVER = '…';

export function headlineOf({ kind, name, path, depth, owners }: OracleMember): string {
  const origin = depth > 0 ? `promoted from ${path.join('.')} at depth ${depth}` : `of ${ANY_RECEIVER}`;
  const ownership = owners.length > 0 ? `, owner ${owners.map((owner) => owner.name).join(', ')}` : '';
  return `${kind} ${name} ${origin}${ownership}`;
}

function compareHover(member: OracleMember, { headline, noteworthy }: MemberExplanation): Miss | undefined {
  const wanted = headlineOf(member);
  const got = headline.replace(/^(\S+ \S+ of ).*?(, owner .*)?$/s, `$1${ANY_RECEIVER}$2`);
  if (got !== wanted) return { grade: 'wrong', cause: hoverDifference(wanted, got), wanted, got: headline };
  if (member.depth > 0 && !noteworthy) return { grade: 'silent', cause: 'the hover is withheld', wanted };
  return undefined;
}

function hoverDifference(wanted: string, got: string): string {
  const isPromoted = (line: string): boolean => line.includes(' promoted from ');
  if (isPromoted(got) !== isPromoted(wanted)) return isPromoted(got) ? 'called promoted' : 'called direct';
  const [wantedOrigin] = wanted.split(', owner ');
  const [gotOrigin] = got.split(', owner ');
  return gotOrigin === wantedOrigin ? 'the hover names another owner' : 'the hover has another path or kind';
}

function compareDefinition({ name, declaration, listings }: OracleMember, places: Places): Miss | undefined {
  const got = rangesOf(places);
  const wanted = declaration ? [rangeOf(declaration, name)] : [];
  const allowed = listings?.map((listing) => rangeOf(listing, name)) ?? wanted;
  return comparePlaces('definition', got, wanted, allowed);
}

function compareOwners({ owners }: OracleMember, places: Places): Miss | undefined {
  const wanted = owners.flatMap(({ name, place }) => (place ? [rangeOf(place, unqualified(name))] : []));
  return comparePlaces('owner', rangesOf(places), wanted, wanted);
}

function comparePlaces(aspect: Aspect, got: string[], wanted: string[], allowed: string[]): Miss | undefined {
  const isComplete = wanted.every((range) => got.includes(range));
  if (isComplete && got.every((range) => allowed.includes(range))) return undefined;
  if (got.length === 0) return { grade: 'silent', cause: `no ${aspect} is given`, wanted: wanted.join(', ') };
  const cause = `another ${aspect} is given`;
  return { grade: 'wrong', cause, wanted: wanted.join(', ') || 'none', got: got.join(', ') };
}

function unqualified(name: string): string {
  return name.slice(name.indexOf('.') + 1);
}

function rangeOf(place: OraclePlace, name: string): string {
  const start = unitOffset(place);
  return `${place.file}#${start}-${start + name.length}`;
}

/** `error` has no place for go/types, but Go documents it in the package builtin. */
function rangesOf(places: Places): string[] {
  return places
    .filter(({ file }) => !/[\\/]builtin[\\/]builtin\.go$/.test(file.path))
    .map(({ file, start, end }) => `${file.path}#${start}-${end}`);
}
