import { remember } from '../../../server/src/base/collections';
import type { OracleMember, OraclePlace, OracleUse } from '../../support/oracle';
import { ASPECTS, type Aspect, type Miss, type Outcome } from './compare';

export const GROUPS = ['promoted selections', 'promoted keys', 'direct members'] as const;
type Group = (typeof GROUPS)[number];

export interface Counts {
  right: number;
  silent: number;
  wrong: number;
}

export interface Cause {
  readonly title: string;
  readonly grade: Miss['grade'];
  promoted: number;
  direct: number;
  /** One for each file, since misses within a file tend to be the same one. */
  readonly examples: Map<string, Example>;
}

export interface Example {
  readonly place: OraclePlace;
  readonly miss: Miss;
  readonly isPromoted: boolean;
}

export class Tally {
  files = 0;
  readonly causes: Map<string, Cause> = new Map();
  private readonly table: Map<string, Counts> = new Map();

  counts(group: Group, aspect: Aspect): Counts {
    return remember(this.table, `${group} ${aspect}`, () => ({ right: 0, silent: 0, wrong: 0 }));
  }

  add(file: string, member: OracleMember, use: OracleUse, outcome: Outcome): void {
    const isPromoted = member.depth > 0;
    const group = !isPromoted
      ? 'direct members'
      : use.form === 'key'
        ? 'promoted keys'
        : 'promoted selections';
    for (const aspect of ASPECTS) this.counts(group, aspect)[outcome[aspect]?.grade ?? 'right']++;

    // One fault often spoils several aspects, and is listed once, by its worst.
    const misses = ASPECTS.flatMap((aspect) => outcome[aspect] ?? []);
    const miss = misses.find(({ grade }) => grade === 'wrong') ?? misses[0];
    if (miss) this.addMiss({ place: { file, offset: use.offset }, miss, isPromoted });
  }

  get hasWrong(): boolean {
    return [...this.table.values()].some(({ wrong }) => wrong > 0);
  }

  /** The percentage of promoted selections and keys that are right in their worst aspect. */
  get promotedScore(): number | undefined {
    const scores = ASPECTS.flatMap((aspect) => {
      const selections = this.counts('promoted selections', aspect);
      const keys = this.counts('promoted keys', aspect);
      const all = total(selections) + total(keys);
      return all > 0 ? [(100 * (selections.right + keys.right)) / all] : [];
    });
    return scores.length > 0 ? Math.min(...scores) : undefined;
  }

  private addMiss(example: Example): void {
    const { grade, cause: title } = example.miss;
    const cause = remember(this.causes, `${grade} ${title}`, () => {
      return { title, grade, promoted: 0, direct: 0, examples: new Map() };
    });
    cause[example.isPromoted ? 'promoted' : 'direct']++;
    const earlier = cause.examples.get(example.place.file);
    if (!earlier || (example.isPromoted && !earlier.isPromoted))
      cause.examples.set(example.place.file, example);
  }
}

export function total({ right, silent, wrong }: Counts): number {
  return right + silent + wrong;
}
