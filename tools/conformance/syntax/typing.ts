import { readFileSync } from 'node:fs';
import { remember } from '../../../server/src/base/collections';
import { LimitExceeded } from '../../../server/src/base/limits';
import { nodeFileSystem } from '../../../server/src/base/node-file-system';
import { touches } from '../../../server/src/base/span';
import { explainAt } from '../../../server/src/ide/hover/explain';
import { Checker } from '../../../server/src/semantics/checker';
import type { SourceFile } from '../../../server/src/syntax/source-file';
import type { LoadedFile } from '../../../server/src/workspace/program';
import { Workspace } from '../../../server/src/workspace/workspace';
import { GO_VARIABLES } from '../../support/go';
import { loadOrThrow } from '../../support/product';
import { cutLine, type Keystroke, pick, placesIn, type Random, typeNewLine } from './keystrokes';

const ROUNDS = 6;
/** This many selectors and keys are probed on each side of the typing, and as many anywhere. */
const NEIGHBOURS = 6;

type Verdict = 'same' | 'silent' | 'wrong';

interface Tally {
  edits: number;
  /** Answers in the declaration that is typed in. */
  inside: number;
  silentInside: number;
  outside: number;
  silentOutside: number;
  wrong: number;
}

export interface TypingReport {
  /** By layout and action. */
  readonly tallies: Map<string, Tally>;
  readonly misses: { readonly verdict: Verdict; readonly text: string }[];
}

const LAYOUTS: Readonly<Record<string, (text: string, random: Random) => string>> = {
  formatted: (text) => text,
  'typing flush left': (text) => text,
  unindented: (text) => text.replace(/^[ \t]+/gm, ''),
  ragged: (text, random) => text.replace(/^[ \t]*(?=\S)/gm, (blanks) => blanks + ' '.repeat(random(3))),
};

function seeded(seed: number): Random {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** What is selected at each offset, told without any position. */
function answersAt({ file, program }: LoadedFile, offsets: readonly number[]): (string | undefined)[] {
  const checker = new Checker(program);
  return offsets.map((offset) => {
    try {
      const explanation = explainAt(checker, file, offset);
      return explanation?.kind === 'unknown' ? undefined : explanation?.headline;
    } catch (error) {
      if (error instanceof LimitExceeded) return undefined;
      throw error;
    }
  });
}

function excerpt(file: SourceFile, offset: number, lineCount: number): string {
  const { line } = file.lines.positionAt(offset);
  return `${line + 1}: ${JSON.stringify(file.text.slice(file.lines.lineStart(line), file.lines.lineEnd(line + lineCount - 1)))}`;
}

/** Types in one file under one layout. */
class TypingSimulation {
  private readonly original: SourceFile;
  private readonly probes: { readonly offset: number; readonly answer: string }[];

  constructor(
    private readonly load: (text: string) => LoadedFile,
    text: string,
    private readonly layout: string,
    private readonly random: Random,
    private readonly report: TypingReport,
  ) {
    const loaded = load(text);
    const offsets = [...text.matchAll(/(?<=\.)\w|\w:/g)].map(({ index }) => index);
    const answers = answersAt(loaded, offsets);
    this.original = loaded.file;
    this.probes = offsets.flatMap((offset, index) =>
      answers[index] ? { offset, answer: answers[index] } : [],
    );
  }

  type(): void {
    const { original, random, layout } = this;
    if (this.probes.length === 0) return;
    for (const [place, starts] of placesIn(original)) {
      for (
        let round = 0;
        round < ROUNDS * (place === 'statement' ? 4 : 1) && round < starts.length;
        round++
      ) {
        const indents = layout !== 'typing flush left';
        this.checkKeystroke(typeNewLine(original.text, place, pick(starts, random), indents, random));
        if (indents) this.checkKeystroke(cutLine(original.text, pick(starts, random), random));
      }
    }
  }

  private checkKeystroke({ action, start, end, text }: Keystroke): void {
    const { original, probes, random, report } = this;
    const loaded = this.load(original.text.slice(0, start) + text + original.text.slice(end));
    const { file } = loaded;
    // A cut that leaves valid Go makes another program, which has other answers.
    const cut = start < end ? file.declarationAt(start) : undefined;
    if (text === '' && (start === end || (cut && !file.parse(cut).repaired))) return;

    const lineStart = original.lines.lineStart(original.lines.positionAt(start).line);
    const asked = new Set([
      ...probes.filter(({ offset }) => offset < lineStart).slice(-NEIGHBOURS),
      ...probes.filter(({ offset }) => offset >= end).slice(0, NEIGHBOURS),
      ...Array.from({ length: NEIGHBOURS }, () => pick(probes, random)),
    ]);
    const elsewhere = [...asked].filter(({ offset }) => offset < lineStart || offset >= end);
    const moved = elsewhere.map(({ offset }) =>
      offset < start ? offset : offset + text.length - (end - start),
    );
    const answers = answersAt(loaded, moved);

    const tally = remember(report.tallies, `${this.layout}, ${action}`, () => {
      return { edits: 0, inside: 0, silentInside: 0, outside: 0, silentOutside: 0, wrong: 0 };
    });
    tally.edits++;
    const typedIn = action === 'new declaration' ? undefined : original.declarationAt(start);
    elsewhere.forEach(({ offset, answer }, index) => {
      const now = answers[index];
      const isInside = typedIn !== undefined && touches(typedIn, offset);
      tally[isInside ? 'inside' : 'outside']++;
      if (now === answer) return;
      const verdict = now === undefined ? 'silent' : 'wrong';
      tally[verdict === 'wrong' ? verdict : isInside ? 'silentInside' : 'silentOutside']++;
      const miss = [
        `${verdict} ${isInside ? 'inside' : 'outside'} (${this.layout}, ${action}) ${file.path}`,
        `typed at ${excerpt(file, start, 2)}`,
        `asked at ${excerpt(file, moved[index] ?? 0, 1)}`,
        `${answer}${now ? ` became ${now}` : ''}`,
      ];
      report.misses.push({ verdict, text: miss.join('\n  ') });
    });
  }
}

/** The parser must be loaded. */
export function simulateTyping(paths: readonly string[], seed: number): TypingReport {
  const workspace = new Workspace({ fileSystem: nodeFileSystem, environment: GO_VARIABLES });
  const report: TypingReport = { tallies: new Map(), misses: [] };
  const random = seeded(seed);
  for (const path of paths) {
    const load = (text: string): LoadedFile => {
      workspace.setBuffer(path, text);
      return loadOrThrow(workspace.snapshot(), path);
    };
    const saved = readFileSync(path, 'utf8');
    for (const [layout, arrange] of Object.entries(LAYOUTS)) {
      new TypingSimulation(load, arrange(saved, random), layout, random, report).type();
    }
    workspace.closeBuffer(path);
  }
  return report;
}
