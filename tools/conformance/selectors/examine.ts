// Asks the product about every use that the oracle knows.

import { dirname } from 'node:path';
import { remember } from '../../../server/src/base/collections';
import { LimitExceeded } from '../../../server/src/base/limits';
import { explainAt } from '../../../server/src/ide/hover/explain';
import { Checker } from '../../../server/src/semantics/checker';
import type { SourceFile } from '../../../server/src/syntax/source-file';
import { isUnresolved, type Program } from '../../../server/src/workspace/program';
import type { Snapshot } from '../../../server/src/workspace/snapshot';
import type { Workspace } from '../../../server/src/workspace/workspace';
import type { OracleMember, Verdict } from '../../support/oracle';
import { compare, missEverywhere, type Outcome } from './compare';
import { unitOffset } from './source-text';
import type { Tally } from './tally';

/** What is shared among the files of one folder, and dropped after it to keep memory flat. */
interface Visit {
  readonly folder: string;
  readonly snapshot: Snapshot;
  readonly checkers: Map<Program, Checker>;
}

export class Examiner {
  private visit: Visit | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly tally: Tally,
  ) {}

  examine(verdict: Verdict): void {
    this.tally.files++;
    const { snapshot, checkers } = this.visitTo(dirname(verdict.file));
    const loaded = snapshot.load(verdict.file);
    if (isUnresolved(loaded)) {
      this.grade(verdict, () => missEverywhere({ grade: 'silent', cause: loaded.missing }));
      return;
    }
    const checker = remember(checkers, loaded.program, () => new Checker(loaded.program));
    this.grade(verdict, (member, offset) => ask(checker, loaded.file, member, offset));
    loaded.file.forgetBodies();
  }

  private visitTo(folder: string): Visit {
    if (this.visit?.folder !== folder) {
      this.visit = { folder, snapshot: this.workspace.snapshot(), checkers: new Map() };
    }
    return this.visit;
  }

  private grade(
    { file, members }: Verdict,
    outcomeAt: (member: OracleMember, offset: number) => Outcome,
  ): void {
    const uses = members.flatMap((member) => member.uses.map((use) => ({ member, use })));
    for (const { member, use } of uses.sort((a, b) => a.use.offset - b.use.offset)) {
      this.tally.add(file, member, use, outcomeAt(member, unitOffset({ file, offset: use.offset })));
    }
  }
}

function ask(checker: Checker, file: SourceFile, member: OracleMember, offset: number): Outcome {
  try {
    return compare(member, explainAt(checker, file, offset));
  } catch (error) {
    if (error instanceof LimitExceeded) return missEverywhere({ grade: 'silent', cause: error.message });
    // A fault must fail the run, yet not hide the other answers.
    const got = error instanceof Error ? error.stack?.split('\n').slice(1, 4).join('\n') : undefined;
    return missEverywhere({ grade: 'wrong', cause: `threw ${error}`, got });
  }
}
