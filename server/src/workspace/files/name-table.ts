import { append, flatMap, lazy, remember } from '../../base/collections';
import type { Declaration } from '../../syntax/declaration';
import { detached } from '../../syntax/lexer/scanner';
import { MAY_DECLARE_ALIAS, mayDeclare, mayDeclareMethod } from '../../syntax/outline/prefilters';
import type { SourceFile } from '../../syntax/source-file';

/** Searching a text is far quicker than skimming it, but not this many times over. */
const MOST_SEARCHES = 24;

const NONE: readonly Declaration[] = [];

/** No identifier ends in a dot, so methods can share a table with the other declarations. */
function methodKey(receiver: string): string {
  return `${receiver}.`;
}

function keysOf({ kind, names, receiver }: Declaration): readonly string[] {
  if (kind !== 'method') return names;
  return receiver === undefined ? [] : [methodKey(receiver), methodKey(receiver) + names[0]];
}

/** The declarations of a set of files by name. At first it skims only files that may declare the name. */
export class NameTable {
  private readonly found: Map<string, Declaration[]> = new Map();
  private isComplete = false;
  private aliased: readonly string[] | undefined;

  constructor(readonly files: readonly SourceFile[]) {}

  get aliasedReceivers(): readonly string[] {
    this.aliased ??= this.files
      .filter((file) => file.isSkimmed || MAY_DECLARE_ALIAS.test(file.text))
      .flatMap((file) => file.declarations.filter((declaration) => declaration.kind === 'alias'))
      .flatMap((alias) => alias.names)
      .filter((name) => this.methodsOf(name).length > 0);
    return this.aliased;
  }

  declarationsNamed(name: string): readonly Declaration[] {
    return this.lookUp(name, name, () => {
      const prefilter = mayDeclare(name);
      return (text) => prefilter.test(text);
    });
  }

  methodsOf(receiver: string, name?: string): readonly Declaration[] {
    const key = methodKey(receiver);
    if (name === undefined) return this.lookUp(key, key, () => (text) => text.includes(receiver));
    if (this.isComplete) return this.found.get(key + name) ?? NONE;
    const candidates = this.lookUp(key, key + name, () => {
      const prefilter = mayDeclareMethod(name);
      return (text) => text.includes(receiver) && prefilter.test(text);
    });
    return candidates.filter(({ names }) => names[0] === name);
  }

  /** What the files hold under `key`, but for those that the prefilter of this search rules out. */
  private lookUp(
    key: string,
    search: string,
    makePrefilter: () => (text: string) => boolean,
  ): readonly Declaration[] {
    if (!this.isComplete && this.found.size >= MOST_SEARCHES) this.complete();
    if (this.isComplete) return this.found.get(key) ?? NONE;
    // The name is cut from the text that asks, which this table may long outlive.
    return remember(this.found, detached(search), () => {
      const prefilter = lazy(makePrefilter);
      const receiver = key.endsWith('.') ? key.slice(0, -1) : undefined;
      const isWanted = (each: Declaration): boolean =>
        each.kind === 'method'
          ? receiver !== undefined && each.receiver === receiver
          : each.names.includes(key);
      return flatMap(this.files, (file) =>
        file.isSkimmed || prefilter()(file.text) ? file.declarations.filter(isWanted) : NONE,
      );
    });
  }

  private complete(): void {
    this.found.clear();
    for (const file of this.files) {
      for (const declaration of file.declarations) {
        for (const key of keysOf(declaration)) append(this.found, key, declaration);
      }
    }
    this.isComplete = true;
  }
}
