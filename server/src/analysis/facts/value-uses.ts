// Where a value ends up: a breadth-first search over summaries, in which a result returns to its own call.

import { remember } from '../../base/collections';
import { LIMITS } from '../../base/limits';
import type { SymbolId } from '../../semantics/symbol-id';
import type { Expr, StructType, TypeSpec } from '../../syntax/ast';
import type { FileContext } from '../analysis';
import type { Site } from '../site';
import { siteKey, siteOf } from '../site';
import { summariesOf, targetKey } from './summaries';
import type {
  AccessPath,
  FlowEdge,
  FlowReturn,
  FlowTarget,
  NamedSymbol,
  Origin,
  SummaryUse,
  UseDetail,
} from './summary';
import { symbolOf } from './summary';

export type ValueUse = UseDetail & {
  readonly site: Site;
  /** The expression that holds the value there. */
  readonly operand: Site;
  /**
   * The last expression whose static type shows the value's: the one that was put into an interface,
   * or an explicit type argument. Of several with one type that lead to the same use, only the first is given.
   */
  readonly origin: Site;
  /** Whether the value is an element or lies in a field of the operand, and is not the operand itself. */
  readonly nested: boolean;
  /** Whether it got there through a field, a package's variable or an interface's method, which other values share. */
  readonly isApproximate: boolean;
  /** How many such places lie on the shortest way. */
  readonly sharedSteps: number;
  /** The fields and variables among those, on the shortest way. */
  readonly stores: readonly NamedSymbol[];
};

/** A method returns the value in an interface, to callers that may know the method only through another. */
export interface MethodResult {
  /** The name in the method's declaration. */
  readonly func: Site;
  readonly index: number;
  readonly origin: Site;
}

export interface ValueUses {
  /** The nearest come first. */
  readonly uses: readonly ValueUse[];
  readonly methodResults: readonly MethodResult[];
  /** False where a limit ended the search. What was found still holds, but nothing follows from an absence. */
  readonly isComplete: boolean;
}

export interface UseOptions {
  /** Keeps the search out of a function. The call is still a use. */
  stopAt?(callee: SymbolId): boolean;
  /** Also follows the structs that hold the value in an exported or embedded field, as encoders do. It costs more. */
  readonly throughStructs?: boolean;
  /** For a type outside tests: also follows the values that tests make of it. */
  readonly inTests?: boolean;
  /** Ends the search at the first use that it accepts, which is then the last of the uses. */
  until?(use: ValueUse): boolean;
}

/** For one of the several results of a call, give its index. */
export function usesOfValue(
  context: FileContext,
  expr: Expr,
  options: UseOptions & { readonly result?: number } = {},
): Promise<ValueUses> {
  return new UseSearch(context, options, false).run(
    { kind: 'expression', site: siteOf(expr) },
    String(options.result ?? ''),
  );
}

/** The uses of every value of a type that the project makes or declares. The type may be a dependency's. */
export function usesOfType(
  context: FileContext,
  type: TypeSpec | StructType,
  options: UseOptions = {},
): Promise<ValueUses> {
  const start: FlowTarget =
    type.kind === 'typeSpec'
      ? { kind: 'type', symbol: symbolOf(context.checker, type.name) }
      : { kind: 'expression', site: siteOf(type) };
  return new UseSearch(context, options, true).run(start, '');
}

interface SearchState {
  readonly target: FlowTarget;
  readonly path: AccessPath;
  readonly origin: Origin | undefined;
  readonly sharedSteps: number;
  readonly stores: readonly NamedSymbol[];
  /** The file of the code that led here. */
  readonly from: string;
  /** The function that the value was passed to. Absent where any caller may get what is returned. */
  readonly frame: Frame | undefined;
}

/** One function with one argument. Its calls share its results, whichever is met first, so recursion ends. */
interface Frame {
  readonly id: number;
  readonly callers: { readonly call: Site; readonly state: SearchState }[];
  readonly results: Pick<SearchState, 'path' | 'origin'>[];
}

class UseSearch {
  private readonly queue: SearchState[] = [];
  private readonly seen: Set<string> = new Set();
  private readonly frames: Map<string, Frame> = new Map();
  private readonly uses: Map<string, ValueUse> = new Map();
  private readonly methodResults: MethodResult[] = [];

  constructor(
    private readonly context: FileContext,
    private readonly options: UseOptions,
    private readonly isByType: boolean,
  ) {}

  async run(target: FlowTarget, path: AccessPath): Promise<ValueUses> {
    const { context } = this;
    const { pacer } = context.analysis;
    this.enqueue({
      target,
      path,
      origin: undefined,
      sharedSteps: 0,
      stores: [],
      from: context.file.path,
      frame: undefined,
    });
    let visited = 0;
    let budget: number = LIMITS.searchedFiles;
    let isComplete = true;
    for (const state of this.queue) {
      if (visited > LIMITS.flowSummaries) return this.found(false);
      if (pacer.isDue) await pacer.yield();
      const { summaries, isCut, searched } = await summariesOf(context, state.target, state.path, {
        from: state.from,
        budget,
        inTests: this.options.inTests ?? false,
      });
      budget -= searched;
      isComplete &&= !isCut;
      visited += Math.max(1, summaries.length);
      for (const { path: file, summary } of summaries) {
        if (summary.uses.some((use) => this.addUse(use, state))) return this.found(isComplete);
        const here = { ...state, from: file };
        for (const edge of summary.edges) this.followEdge(edge, here);
        for (const result of summary.returns) this.followReturn(result, here);
      }
    }
    return this.found(isComplete);
  }

  private found(isComplete: boolean): ValueUses {
    return { uses: [...this.uses.values()], methodResults: this.methodResults, isComplete };
  }

  /** Tells whether the search is over. */
  private addUse({ path, origin: local, ...rest }: SummaryUse, state: SearchState): boolean {
    const origin = state.origin ?? local;
    const key = `${rest.kind} ${siteKey(rest.operand)} ${path} ${origin?.type}`;
    if (this.uses.has(key) || !this.follows(path)) return false;
    const use = {
      ...rest,
      origin: origin?.site ?? rest.operand,
      nested: path !== '',
      isApproximate: state.sharedSteps > 0,
      sharedSteps: state.sharedSteps,
      stores: state.stores,
    };
    this.uses.set(key, use);
    return this.options.until?.(use) ?? false;
  }

  private follows(path: AccessPath): boolean {
    return this.options.throughStructs === true || !path.includes('f');
  }

  private followEdge(
    { to: target, path, origin: local, call, callee, keepsType }: FlowEdge,
    state: SearchState,
  ): void {
    const origin = state.origin ?? local;
    if ((keepsType && this.isByType && !origin) || (callee && this.options.stopAt?.(callee))) return;
    // A search by type is exact for as long as the static types show it.
    const isOwn = target.kind === 'parameter' || target.kind === 'type' || path.startsWith('k');
    const isShared = !isOwn && (origin !== undefined || !this.isByType);
    const stores = isShared && target.kind === 'references' ? [...state.stores, target.symbol] : state.stores;
    const next = {
      ...state,
      target,
      path,
      origin,
      stores,
      sharedSteps: state.sharedSteps + Number(isShared),
    };
    if (!call) {
      this.enqueue({ ...next, frame: undefined });
      return;
    }
    const frame = remember(this.frames, stateKey({ ...next, frame: undefined }), () => ({
      id: this.frames.size,
      callers: [],
      results: [],
    }));
    frame.callers.push({ call, state });
    for (const result of frame.results) this.resume(call, state, result);
    this.enqueue({ ...next, frame });
  }

  private followReturn({ path, origin: local, callers, keepsType }: FlowReturn, state: SearchState): void {
    const result = { path, origin: state.origin ?? local };
    const { frame } = state;
    if (frame) {
      if (frame.results.some((each) => each.path === path && each.origin?.type === result.origin?.type))
        return;
      frame.results.push(result);
      for (const caller of frame.callers) this.resume(caller.call, caller.state, result);
    } else if (!(keepsType && this.isByType && !result.origin)) {
      for (const target of callers) {
        const isDispatched = target.kind === 'dispatches';
        if (isDispatched && state.sharedSteps === 0 && result.origin && path.length === 1)
          this.methodResults.push({ func: target.func, index: Number(path), origin: result.origin.site });
        this.enqueue({ ...state, ...result, target, sharedSteps: state.sharedSteps + Number(isDispatched) });
      }
    }
  }

  private resume(call: Site, caller: SearchState, result: Frame['results'][number]): void {
    this.enqueue({ ...caller, ...result, target: { kind: 'expression', site: call } });
  }

  private enqueue(state: SearchState): void {
    if (this.follows(state.path) && this.seen.size < this.seen.add(stateKey(state)).size)
      this.queue.push(state);
  }
}

function stateKey({ target, path, origin, frame, sharedSteps }: SearchState): string {
  return `${targetKey(target)} ${path} ${origin?.type} ${frame?.id} ${sharedSteps > 0}`;
}
