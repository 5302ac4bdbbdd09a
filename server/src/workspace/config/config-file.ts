// Reads `.embedsight.json`. It is a stored format: whatever one release accepts keeps its meaning.

import { type Node as JsonNode, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { isSeverity, SEVERITIES, type Severity } from '../../../../shared/severities';
import { LineIndex } from '../../base/line-index';
import { ARCHITECTURES, SYSTEMS } from '../constraints/platforms';

export const CONFIG_FILE_NAME = '.embedsight.json';

/** Lines and columns start at 0, and count UTF-16 units. */
export interface ConfigPlace {
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

export interface ConfigProblem {
  readonly place: ConfigPlace;
  readonly message: string;
}

export interface SeverityEntry {
  /** Not validated here, since the rules lie in a higher layer. */
  readonly code: string;
  readonly place: ConfigPlace;
  readonly level: Severity | undefined;
}

/** What is mistaken is left out, and listed in `problems`. */
export interface ConfigFile {
  readonly severity: SeverityEntry[];
  readonly exclude: string[];
  readonly build: { tags?: string[]; goos?: string; goarch?: string; goroot?: string };
  readonly problems: ConfigProblem[];
}

type ValueReaders = Readonly<Record<string, (value: JsonNode) => void>>;

const SYNTAX_ERRORS: Readonly<Record<string, string>> = {
  InvalidSymbol: 'keys and strings need double quotes',
  PropertyNameExpected: 'a key is expected',
  ValueExpected: 'a value is expected',
  ColonExpected: 'a colon is expected',
  CommaExpected: 'a comma is expected',
  CloseBraceExpected: 'a closing brace is expected',
  CloseBracketExpected: 'a closing bracket is expected',
  EndOfFileExpected: 'the file should end here',
  UnexpectedEndOfComment: 'the comment is not closed',
  UnexpectedEndOfString: 'the string is not closed',
  InvalidEscapeCharacter: 'a backslash must be doubled',
};

export function parseConfigFile(text: string): ConfigFile {
  return new ConfigReader(text.replace(/^\ufeff/, '')).read();
}

export function unreadableConfigFile(reason: string): ConfigFile {
  const problems = [{ place: { line: 0, column: 0, length: 0 }, message: reason }];
  return { severity: [], exclude: [], build: {}, problems };
}

class ConfigReader {
  private readonly config: ConfigFile = { severity: [], exclude: [], build: {}, problems: [] };
  private readonly lines: LineIndex;

  constructor(private readonly text: string) {
    this.lines = new LineIndex(text, 'editor');
  }

  read(): ConfigFile {
    const errors: ParseError[] = [];
    const root = this.parse(errors);
    // The errors after the first mostly follow from it.
    const [error] = errors;
    if (error) {
      const cause = SYNTAX_ERRORS[printParseErrorCode(error.error)];
      this.complain(error, cause ? `invalid JSON: ${cause}` : 'invalid JSON');
    } else if (root) {
      this.readObject(root, 'the file', {
        $schema: (value) => this.string(value, '"$schema"'),
        severity: (value) => this.readSeverities(value),
        exclude: (value) => this.readGlobs(value),
        build: (value) => this.readBuild(value),
      });
    }
    return this.config;
  }

  private parse(errors: ParseError[]): JsonNode | undefined {
    try {
      return parseTree(this.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.complain({ offset: 0, length: 1 }, 'invalid JSON: it is nested too deeply');
      return undefined;
    }
  }

  private readSeverities(node: JsonNode): void {
    for (const [key, value] of this.properties(node, '"severity"')) {
      const level = isSeverity(value.value) ? value.value : undefined;
      if (!level) this.mismatch(value, `the severity of ${key.value}`, `one of ${SEVERITIES.join(', ')}`);
      this.config.severity.push({ code: key.value, place: this.placeOf(key), level });
    }
  }

  private readGlobs(node: JsonNode): void {
    for (const item of this.strings(node, '"exclude"')) {
      if (/^!?$/.test(item.value)) this.complain(item, 'a glob must not be empty');
      else if (item.value.includes('\\')) this.complain(item, 'a glob must separate folders with "/"');
      else this.config.exclude.push(item.value);
    }
  }

  private readBuild(node: JsonNode): void {
    const { build } = this.config;
    this.readObject(node, '"build"', {
      tags: (value) => {
        build.tags = this.strings(value, '"tags"').flatMap((item) => item.value.match(/[^\s,]+/g) ?? []);
      },
      goos: (value) => {
        build.goos = this.oneOf(SYSTEMS, value, '"goos"');
      },
      goarch: (value) => {
        build.goarch = this.oneOf(ARCHITECTURES, value, '"goarch"');
      },
      goroot: (value) => {
        build.goroot = this.string(value, '"goroot"');
      },
    });
  }

  private readObject(node: JsonNode, name: string, readers: ValueReaders): void {
    const known = Object.keys(readers).filter((key) => key !== '$schema');
    for (const [key, value] of this.properties(node, name)) {
      if (Object.hasOwn(readers, key.value)) readers[key.value]?.(value);
      else this.complain(key, `unknown key ${this.textOf(key)}; ${name} takes ${known.join(', ')}`);
    }
  }

  private *properties(node: JsonNode, name: string): Generator<[key: JsonNode, value: JsonNode]> {
    if (node.type !== 'object') return this.mismatch(node, name, 'an object');
    const seen = new Set<string>();
    for (const property of node.children ?? []) {
      const [key, value] = property.children ?? [];
      if (!key || !value) continue;
      if (seen.has(key.value)) this.complain(key, `the key ${this.textOf(key)} is given twice`);
      else yield [key, value];
      seen.add(key.value);
    }
  }

  private strings(node: JsonNode, name: string): JsonNode[] {
    if (node.type === 'array')
      return (node.children ?? []).filter((item) => this.string(item, `an item of ${name}`) !== undefined);
    this.mismatch(node, name, 'a list of strings');
    return [];
  }

  private string(node: JsonNode, name: string): string | undefined {
    if (node.type === 'string') return node.value;
    this.mismatch(node, name, 'a string');
    return undefined;
  }

  /** The empty string leaves the choice to Go, as in the settings. */
  private oneOf(known: ReadonlySet<string>, node: JsonNode, name: string): string | undefined {
    if (node.value === '' || known.has(node.value)) return node.value;
    this.mismatch(node, name, `one of ${[...known].sort().join(', ')}`);
    return undefined;
  }

  private mismatch(node: JsonNode, name: string, wanted: string): void {
    const given = node.type === 'object' ? 'an object' : node.type === 'array' ? 'a list' : this.textOf(node);
    this.complain(node, `${name} must be ${wanted}, not ${given}`);
  }

  private complain(at: Pick<JsonNode, 'offset' | 'length'>, message: string): void {
    this.config.problems.push({ place: this.placeOf(at), message });
  }

  private placeOf({ offset, length }: Pick<JsonNode, 'offset' | 'length'>): ConfigPlace {
    return { ...this.lines.positionAt(offset), length };
  }

  private textOf({ offset, length }: JsonNode): string {
    return this.text.slice(offset, offset + length);
  }
}
