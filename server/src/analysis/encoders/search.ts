// Finds where a package encodes or prints a type. Only declarations whose text could do so are parsed.

import { append, remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { calledFunction, calledName } from '../../semantics/expressions/callees';
import { perChecker } from '../../semantics/per-checker';
import { namesIn } from '../../semantics/scopes';
import type { Call, FuncDecl, Ident } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import { enclosing, rootOf, walk } from '../../syntax/walk';
import type { Package } from '../../workspace/program';
import type { StructDeclaration } from '../struct-types';
import { type EncoderUse, type Reach, reachOf } from './reach';
import type { Sink, SinkFamily } from './sinks';
import { headOf, namesLeadingTo, sourceOf, wordIndex, wordPattern } from './texts';

/** A parameter that can take a value of any type, or of any with a marshaler. */
const OPEN_PARAMETER = /\bany\b|\binterface\s*\{|arshaler\b|Stringer\b|Gob(En|De)coder\b/;

const searches: (checker: Checker) => Map<Package, Map<SinkFamily, Search>> = perChecker(() => new Map());

export function usesOf(
  checker: Checker,
  syntax: StructDeclaration,
  family: SinkFamily,
): readonly EncoderUse[] {
  const pkg = checker.packageOf(syntax);
  const inPackage = remember(searches(checker), pkg, () => new Map<SinkFamily, Search>());
  return remember(inPackage, family, () => new Search(checker, pkg, family)).usesOf(syntax);
}

class Search {
  private readonly isSinkName: RegExp;
  /** The names of the package's functions that may pass a parameter on to a sink, as `writeJSON` does. */
  private readonly helpers: ReadonlySet<string>;
  private readonly callers: ReadonlySet<Declaration>;
  private readonly callersWith: (word: string) => readonly Declaration[];
  private readonly headsWith: (word: string) => readonly Declaration[];
  private readonly reaches: Map<Declaration, Map<StructDeclaration, EncoderUse[]>> = new Map();
  private readonly passedOn: Map<FuncDecl, (Sink & { readonly parameter: Ident })[]> = new Map();
  private readonly found: Map<StructDeclaration, EncoderUse[]> = new Map();

  constructor(
    private readonly checker: Checker,
    pkg: Package,
    private readonly family: SinkFamily,
  ) {
    this.isSinkName = new RegExp(`^(?:${family.names})$`);
    const callsSink = new RegExp(`\\b(?:${family.names})\\(`);
    const direct = pkg.files
      .filter(({ text }) => callsSink.test(text))
      .flatMap((file) => file.declarations.filter((each) => callsSink.test(sourceOf(each))));
    const isHelper = (each: Declaration): boolean =>
      each.bodyStart !== undefined && OPEN_PARAMETER.test(headOf(each));
    this.helpers = new Set(direct.filter(isHelper).flatMap(({ names }) => names));
    const callsHelper = wordPattern(this.helpers);
    const indirect = (this.helpers.size > 0 ? pkg.files : [])
      .filter(({ text }) => callsHelper.test(text))
      .flatMap((file) => file.declarations.filter((each) => callsHelper.test(sourceOf(each))));
    this.callers = new Set([...direct, ...indirect]);
    this.callersWith = wordIndex(() => this.callers, sourceOf);
    this.headsWith = wordIndex(() => pkg.files.flatMap((file) => file.declarations), headOf);
  }

  usesOf(syntax: StructDeclaration): EncoderUse[] {
    return remember(this.found, syntax, () =>
      this.callersThatMayHold(syntax).flatMap((caller) => this.usesIn(caller).get(syntax) ?? []),
    );
  }

  private callersThatMayHold(syntax: StructDeclaration): Declaration[] {
    const own = rootOf(syntax).declaration;
    if (enclosing(syntax, 'block') || this.callers.size === 0) return this.callers.has(own) ? [own] : [];
    return [...new Set([...namesLeadingTo(own, this.headsWith)].flatMap(this.callersWith))];
  }

  private usesIn(declaration: Declaration): Map<StructDeclaration, EncoderUse[]> {
    return remember(this.reaches, declaration, () => {
      const byDeclaration = new Map<StructDeclaration, EncoderUse[]>();
      for (const [, { uses }] of this.reachesIn(declaration, true))
        for (const use of uses) append(byDeclaration, use.syntax, use);
      return byDeclaration;
    });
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
    const passed = remember(this.passedOn, helper, () =>
      this.reachesIn(rootOf(helper).declaration, false).flatMap(([sink, reach]) =>
        reach.parameters.map((parameter) => ({ ...sink, parameter })),
      ),
    );
    const typeArguments = call.callee.kind === 'index' ? call.callee.indices : [];
    return passed.flatMap(({ parameter, format, direction }) => {
      const operand =
        call.args[namesIn(helper.type.params).indexOf(parameter)] ??
        typeArguments[namesIn(helper.typeParams).indexOf(parameter)];
      return operand ? [{ operand, format, direction }] : [];
    });
  }
}
