import { append, remember } from '../base/collections';
import type { Declaration } from '../syntax/declaration';
import { detached } from '../syntax/scanner';
import type { SourceFile } from '../syntax/source-file';

/** Searching a text is far quicker than skimming it, but not this many times over. */
const MOST_SEARCHES = 40;

/** Matches every alias declaration, and also groups, generic types and comments that might hide one. */
const MAY_DECLARE_ALIAS = /type\s*\(|type\s*\/[/*]|type\s+[^\s=[/]+\s*[=[/]/;

type Names = ReadonlyMap<string, readonly Declaration[]>;

const NONE: readonly Declaration[] = [];
const skimmed: WeakMap<SourceFile, Names> = new WeakMap();

/** No identifier ends in a dot, so methods can share a table with the other declarations. */
function methodKey(receiver: string): string {
  return `${receiver}.`;
}

function namesIn(file: SourceFile): Names {
  return remember(skimmed, file, () => {
    const names = new Map<string, Declaration[]>();
    for (const declaration of file.declarations) {
      if (declaration.kind !== 'method')
        for (const name of declaration.names) append(names, name, declaration);
      else if (declaration.receiver !== undefined)
        append(names, methodKey(declaration.receiver), declaration);
    }
    return names;
  });
}

/** The declarations of a set of files by name. At first it skims only files that mention the name. */
export class NameTable {
  private readonly found: Map<string, Declaration[]> = new Map();
  private isComplete = false;
  private aliased: readonly string[] | undefined;

  constructor(readonly files: readonly SourceFile[]) {}

  get aliasedReceivers(): readonly string[] {
    this.aliased ??= this.files
      .filter((file) => skimmed.has(file) || MAY_DECLARE_ALIAS.test(file.text))
      .flatMap((file) => file.declarations.filter((declaration) => declaration.kind === 'alias'))
      .flatMap((alias) => alias.names)
      .filter((name) => this.methodsOf(name).length > 0);
    return this.aliased;
  }

  declarationsNamed(name: string): readonly Declaration[] {
    return this.lookUp(name, name);
  }

  methodsOf(receiver: string): readonly Declaration[] {
    return this.lookUp(methodKey(receiver), receiver);
  }

  private lookUp(key: string, word: string): readonly Declaration[] {
    if (!this.isComplete && this.found.size >= MOST_SEARCHES) this.complete();
    if (this.isComplete) return this.found.get(key) ?? NONE;
    // The key is cut from the text that asks, which this table may long outlive.
    return remember(this.found, detached(key), () =>
      this.files.flatMap((file) =>
        skimmed.has(file) || file.text.includes(word) ? (namesIn(file).get(key) ?? NONE) : NONE,
      ),
    );
  }

  private complete(): void {
    this.found.clear();
    for (const file of this.files) {
      for (const [key, declarations] of namesIn(file)) {
        for (const declaration of declarations) append(this.found, key, declaration);
      }
    }
    this.isComplete = true;
  }
}
