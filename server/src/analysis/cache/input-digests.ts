// The current state of the inputs that cached results depend on, each worked out once for a revision.

import { hash } from 'node:crypto';
import type { Pacer } from '../../base/cancellation';
import { remember } from '../../base/collections';
import type { SourceFile } from '../../syntax/source-file';
import { inputOf, isPartOfFile, partsOfInput } from '../../workspace/files/inputs';
import { splitPath } from '../../workspace/files/paths';
import { isUnresolved } from '../../workspace/program';
import type { Snapshot } from '../../workspace/snapshot';
import type { Analysis } from '../analysis';
import { filesOfSet } from '../index/file-set';
import { bodiesAmong, offsetsByDeclaration } from '../index/identifiers';
import type { Revision } from '../revision';
import { declarationIndex } from '../site';
import { declarationsMatching } from './read-log';

/** Equal stamps spare reading the files. Equal contents count too, as after a checkout. */
export type InputState = readonly [stamp: string, content: string];

interface Stamp {
  readonly text: string;
  /** False where it changed after the revision began, so that a result may rest on an earlier state. */
  readonly isSettled: boolean;
}

function digestOf(text: string): string {
  return hash('sha1', text, 'base64').slice(0, 16);
}

export class InputDigests {
  private readonly stamps: Map<string, Stamp> = new Map();
  private readonly contents: Map<string, string> = new Map();

  constructor(private readonly revision: Revision) {}

  /** Nothing where the input has changed since the revision began. */
  async stateOf({ snapshot, pacer }: Analysis, input: string): Promise<InputState | undefined> {
    const [kind, , , observed = ''] = partsOfInput(input);
    const content =
      kind === 'mentions' || kind === 'matches' ? observed : await this.contentOf(snapshot, pacer, input);
    const { text, isSettled } = this.stampOf(snapshot, input);
    return isSettled ? [text, content] : undefined;
  }

  async compare(
    { snapshot, pacer }: Analysis,
    input: string,
    [stamp, content]: InputState,
  ): Promise<'same' | 'touched' | 'changed'> {
    if (this.stampOf(snapshot, input).text === stamp) return 'same';
    return (await this.contentOf(snapshot, pacer, input)) === content ? 'touched' : 'changed';
  }

  private stampOf(snapshot: Snapshot, input: string): Stamp {
    const [kind, subject = '', observed] = partsOfInput(input);
    const isOfFile = kind === 'text' || isPartOfFile(kind);
    // All searches of one set of files share its stamp, and so do all parts of one file.
    const key = isOfFile || kind === 'word' ? inputOf(isOfFile ? 'text' : kind, subject) : input;
    return remember(this.stamps, key, () => {
      const { view } = snapshot;
      if (kind === 'status') {
        const text = view.fileSystem.status(subject)?.kind ?? '';
        return { text, isSettled: text === observed };
      }
      const paths = isOfFile
        ? [subject]
        : kind === 'word'
          ? [...filesOfSet(snapshot, subject)]
          : snapshot.folderFiles(subject);
      let changedAt = kind === 'outline' ? (view.fileSystem.status(subject)?.changedAt ?? 0) : 0;
      const stamps = paths.map((path) => {
        // A buffer's stamp means nothing to another process.
        const buffer = view.bufferAt(path);
        const status = buffer ? undefined : view.fileSystem.status(path);
        changedAt = Math.max(changedAt, status?.changedAt ?? 0);
        return `${path} ${buffer ? digestOf(buffer.text) : status?.stamp}`;
      });
      return { text: digestOf(stamps.join('\n')), isSettled: changedAt < this.revision.startedAt };
    });
  }

  private async contentOf(snapshot: Snapshot, pacer: Pacer, input: string): Promise<string> {
    const known = this.contents.get(input);
    if (known !== undefined) return known;
    if (pacer.isDue) await pacer.yield();
    const content = await this.readContent(snapshot, pacer, input);
    this.contents.set(input, content);
    return content;
  }

  private async readContent(snapshot: Snapshot, pacer: Pacer, input: string): Promise<string> {
    const [kind, subject = '', detail = '', count] = partsOfInput(input);
    switch (kind) {
      case 'status':
      case 'frozen':
        return this.stampOf(snapshot, input).text;
      case 'text': {
        const text = snapshot.readText(subject);
        return typeof text === 'string' ? digestOf(text) : '';
      }
      case 'body': {
        const declarations = sourceAt(snapshot, subject)?.declarations ?? [];
        const [first, last] = [
          declarations[Number(detail)],
          declarations[Number(detail) + Number(count) - 1],
        ];
        return first && last ? digestOf(first.file.text.slice(first.start, last.end)) : '';
      }
      case 'mentions': {
        const file = sourceAt(snapshot, subject);
        return file ? bodiesAmong(offsetsByDeclaration(file, detail)).map(declarationIndex).join() : '?';
      }
      case 'matches': {
        const file = sourceAt(snapshot, subject);
        return file ? declarationsMatching(file, new RegExp(detail)).map(declarationIndex).join() : '?';
      }
      case 'outline': {
        const folder = snapshot.view.folder(subject, false);
        const outlines: string[] = [];
        for (const name of folder.names) {
          if (pacer.isDue) await pacer.yield();
          const file = folder.source(name);
          outlines.push(name, isUnresolved(file) ? file.missing : outlineDigest(file));
        }
        return digestOf(outlines.join('\n'));
      }
      case 'word': {
        const set = await this.revision.fileSet(snapshot, subject, pacer);
        const imports = remember(this.contents, inputOf(kind, subject), () => digestOf(set.importsText()));
        return digestOf(
          imports +
            set
              .mayHave(detail)
              .map(({ path, constraint }) => path + JSON.stringify(constraint))
              .join('\n'),
        );
      }
    }
  }
}

function sourceAt(snapshot: Snapshot, path: string): SourceFile | undefined {
  const { directory, name } = splitPath(snapshot.view.paths, path);
  const file = snapshot.view.folder(directory, false).source(name);
  return isUnresolved(file) ? undefined : file;
}

const outlineDigests: WeakMap<SourceFile, string> = new WeakMap();

function outlineDigest(file: SourceFile): string {
  return remember(outlineDigests, file, () => {
    const parts: string[] = [];
    let done = 0;
    for (const { bodyStart, end, damaged } of file.declarations) {
      if (bodyStart === undefined || damaged) continue;
      parts.push(file.text.slice(done, bodyStart));
      done = end;
    }
    return digestOf([...parts, file.text.slice(done)].join('\0'));
  });
}
