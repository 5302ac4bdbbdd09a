// Finds where a package encodes or prints a type. Only declarations whose text could do so are parsed.

import { remember } from '../../../base/collections';
import type { Checker } from '../../../semantics/checker';
import { namesIn } from '../../../semantics/scopes';
import type { Call, FuncDecl } from '../../../syntax/ast';
import type { Declaration } from '../../../syntax/declaration';
import { enclosing, rootOf, walk } from '../../../syntax/walk';
import type { Package } from '../../../workspace/program';
import { calledFunction, calledName } from '../callees';
import { perQuestion } from '../per-question';
import type { Home } from '../subjects';
import { withinLimits } from '../within-limits';
import { type Reach, reachOf, type Use } from './reach';
import type { Sink, SinkFamily } from './sinks';

/** How many declarations may lie between a type and one that uses it, as a field's type or a result. */
const NAMING_STEPS = 4;

/** A parameter that can take a value of any type, or of any with a marshaler. */
const OPEN_PARAMETER = /\bany\b|\binterface\s*\{|arshaler\b|Stringer\b|Gob(En|De)coder\b/;

const searches: (checker: Checker) => Map<Package, Map<SinkFamily, Search>> = perQuestion(() => new Map());

export function usesOf(checker: Checker, home: Home, family: SinkFamily): readonly Use[] {
  const pkg = checker.packageOf(home);
  const inPackage = remember(searches(checker), pkg, () => new Map<SinkFamily, Search>());
  return remember(inPackage, family, () => new Search(checker, pkg, family)).usesOf(home);
}

export function sourceOf({ file, start, end }: Declaration, upTo: number = end): string {
  return file.text.slice(start, upTo);
}

export function wordPattern(words: Iterable<string>): RegExp {
  return new RegExp(`(?<![\\p{L}\\d_])(?:${[...words].join('|')})(?![\\p{L}\\d_])`, 'u');
}

class Search {
  private readonly isSinkName: RegExp;
  /** The names of the package's functions that may pass a parameter on to a sink, as `writeJSON` does. */
  private readonly helpers: ReadonlySet<string>;
  private readonly callers: ReadonlySet<Declaration>;
  private readonly reaches: Map<Declaration, Use[]> = new Map();
  private readonly passedOn: Map<FuncDecl, (Sink & { readonly index: number })[]> = new Map();
  private readonly found: Map<Home, Use[]> = new Map();

  constructor(
    private readonly checker: Checker,
    private readonly pkg: Package,
    private readonly family: SinkFamily,
  ) {
    this.isSinkName = new RegExp(`^(?:${family.names})$`);
    const callsSink = new RegExp(`\\b(?:${family.names})\\(`);
    const direct = pkg.files
      .filter(({ text }) => callsSink.test(text))
      .flatMap((file) => file.declarations.filter((each) => callsSink.test(sourceOf(each))));
    const isHelper = (each: Declaration): boolean => OPEN_PARAMETER.test(sourceOf(each, each.bodyStart ?? 0));
    this.helpers = new Set(direct.filter(isHelper).flatMap(({ names }) => names));
    const callsHelper = wordPattern(this.helpers);
    const indirect = (this.helpers.size > 0 ? pkg.files : [])
      .filter(({ text }) => callsHelper.test(text))
      .flatMap((file) => file.declarations.filter((each) => callsHelper.test(sourceOf(each))));
    this.callers = new Set([...direct, ...indirect]);
  }

  usesOf(home: Home): Use[] {
    return remember(this.found, home, () =>
      this.callersThatMayHold(home).flatMap((caller) =>
        this.usesIn(caller).filter((use) => use.home === home),
      ),
    );
  }

  /** A value of a type comes from the type's name, or from a declaration whose type mentions it. */
  private callersThatMayHold(home: Home): Declaration[] {
    const own = rootOf(home).declaration;
    if (enclosing(home, 'block') || this.callers.size === 0) return this.callers.has(own) ? [own] : [];
    const names = new Set(own.names);
    const declarations = this.pkg.files.flatMap((file) => file.declarations);
    for (let step = 0, known = 0; step < NAMING_STEPS && names.size > known; step++) {
      const mentions = wordPattern([...names].slice(known));
      known = names.size;
      for (const each of declarations) {
        const head = sourceOf(each, each.bodyStart);
        // A method is reached through its receiver, so only what follows its name tells anything new.
        if (mentions.test(each.kind === 'method' ? head.slice(head.indexOf(')')) : head))
          for (const name of each.names) if (name !== '_') names.add(name);
      }
    }
    const mentions = wordPattern(names);
    return [...this.callers].filter((caller) => mentions.test(sourceOf(caller)));
  }

  private usesIn(declaration: Declaration): Use[] {
    return remember(this.reaches, declaration, () =>
      this.reachesIn(declaration, true).flatMap(([, { uses }]) => uses),
    );
  }

  private reachesIn(declaration: Declaration, throughHelpers: boolean): [Sink, Reach][] {
    const reaches: [Sink, Reach][] = [];
    const visit = (call: Call): void => {
      const name = calledName(call);
      const sinks = this.isSinkName.test(name) ? this.family.sinksOf(this.checker, call, name) : [];
      if (sinks.length === 0 && throughHelpers && this.helpers.has(name))
        sinks.push(...this.helperSinks(call));
      for (const sink of sinks) reaches.push([sink, reachOf(this.checker, sink)]);
    };
    withinLimits(() =>
      walk(declaration.file.parse(declaration), (node) => {
        if (node.kind === 'call') withinLimits(() => visit(node));
      }),
    );
    return reaches;
  }

  private helperSinks(call: Call): Sink[] {
    const helper = calledFunction(this.checker, call);
    if (!helper) return [];
    const parameters = namesIn(helper.type.params);
    const passed = remember(this.passedOn, helper, () =>
      this.reachesIn(rootOf(helper).declaration, false).flatMap(([sink, reach]) =>
        reach.parameters.map((name) => ({ ...sink, index: parameters.indexOf(name) })),
      ),
    );
    return passed.flatMap(({ index, format, way }) => {
      const operand = call.args[index];
      return operand ? [{ operand, format, way }] : [];
    });
  }
}
