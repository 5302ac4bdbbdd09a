// Follows a value forwards through one declaration. It is sensitive to the order of statements, but not to branches.

import { append, partitionPoint, remember } from '../../base/collections';
import type { Span } from '../../base/span';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { builtinOf, parameterType } from '../../semantics/expressions/calls';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { destinationOf } from '../../semantics/expressions/destinations';
import { containerOf, typeOf } from '../../semantics/expressions/expressions';
import { keyAccess, selectorAccess } from '../../semantics/expressions/selections';
import { typeOfVariable } from '../../semantics/expressions/variables';
import { lookupMember, selectedMember } from '../../semantics/members/lookup';
import { namesIn } from '../../semantics/scopes';
import { memberSymbolId, namedTypeId } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { buildSignature, embeddedName, isType, resolveType } from '../../semantics/types/type-expressions';
import { coreType } from '../../semantics/types/type-sets';
import { typeText } from '../../semantics/types/type-text';
import type { Field, Type } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import type {
  Assign,
  Call,
  CompositeLit,
  Expr,
  FuncDecl,
  FuncLit,
  Ident,
  KeyValue,
  Node,
  Return,
  Selector,
  TypeAssertion,
  TypeSwitch,
  ValueSpec,
} from '../../syntax/ast';
import { rootOf, unparen, walk, withoutOperator } from '../../syntax/walk';
import { consumerOf, functionAround, variableOf } from '../flow/variables';
import { declarationOf } from '../index/references';
import { qualified } from '../index/type-syntax';
import { siteOf } from '../site';
import { calleeOfCall } from './call-targets';
import type { AccessPath, FlowEdge, FlowTarget, Origin, Summary, UseDetail } from './summary';
import { methodNamesOf, methodSignatureOf, symbolOf, within } from './summary';

/** `reflect` hands a value on through these without the checker seeing it. Its other functions are opaque. */
const REFLECT_IDENTITY: ReadonlySet<string> = new Set(
  ['ValueOf', 'Indirect', 'Value.Interface', 'Value.Elem', 'Value.Addr'].map((name) => `reflect.${name}`),
);

/** The value at hand: where the followed one lies in it, and where that went into an interface. */
export interface Flow {
  readonly path: AccessPath | undefined;
  readonly origin: Origin | undefined;
}

export class SummaryBuilder {
  readonly summary: Summary = { uses: [], edges: [], returns: [] };
  private readonly seen: Map<Node, Set<string>> = new Map();

  constructor(readonly checker: Checker) {}

  /** Follows the value of an expression to whatever consumes it. */
  follow(expr: Expr, flow: Flow): void {
    const { parent } = expr;
    const { path } = flow;
    if (path === undefined || !parent || !this.isNew(expr, flow)) return;
    this.checker.nested(() => this.consume(expr, parent, { ...flow, path }));
  }

  /** Follows a variable, a parameter or a result that holds the value from `since` on. */
  followVariable(variable: Ident, flow: Flow, since: Node = variable, scope?: Node): void {
    if (variable.name === '_' || flow.path === undefined) return;
    if (variable.parent?.parent?.kind === 'root' && variable.parent.kind === 'valueSpec') {
      this.addEdge(
        { kind: 'references', symbol: symbolOf(this.checker, variable) },
        flow,
        typeOfVariable(this.checker, variable, undefined),
      );
      return;
    }
    const func = functionAround(variable);
    const result = func ? namesIn(func.type.results).indexOf(variable) : -1;
    if (func && result >= 0) this.leave(func, result, flow);
    const body = scope ?? func?.body;
    const from = reachableFrom(since, variable);
    const names = body ? (identifiersByName(body).get(variable.name) ?? []) : [];
    // A variable of the value's own type holds another such value afterwards, which a search by type wants too.
    const gone =
      flow.origin && flow.path === '' ? overwritten(this.checker, variable, since, names) : undefined;
    for (const name of names) {
      if (gone && encloses(gone, name)) continue;
      if (name.start >= from && name !== variable && variableOf(this.checker, name) === variable)
        this.follow(name, flow);
    }
  }

  /** The value is this result of a function. */
  leave(func: FuncDecl | FuncLit, index: number, flow: Flow): void {
    const { checker } = this;
    const path = flow.path === undefined ? undefined : within(String(index), flow.path);
    if (path === undefined) return;
    if (func.kind === 'funcLit') {
      this.follow(func, { ...flow, path });
      return;
    }
    const result = buildSignature(checker, func.type).results[index]?.type();
    const callers: FlowTarget[] = [{ kind: 'references', symbol: symbolOf(checker, func.name) }];
    const keepsType = !result || this.keepsType(result, flow.path ?? '');
    const receiver = func.receiver && resolveType(checker, func.receiver.type);
    const lookup =
      receiver && !keepsType
        ? lookupMember(checker, receiver, func.name.name, checker.packageOf(func))
        : undefined;
    if (receiver && lookup?.kind === 'found')
      callers.push({
        kind: 'dispatches',
        method: methodSignatureOf(lookup.selection.member),
        siblings: methodNamesOf(checker, receiver),
        func: siteOf(func.name),
      });
    this.summary.returns.push({ path, origin: flow.origin, callers, keepsType });
  }

  /** `declared` is the type of the target, where it may be the value's own. */
  addEdge(
    to: FlowTarget,
    { path, origin }: Flow,
    declared?: Type,
    call?: Pick<FlowEdge, 'call' | 'callee'>,
  ): void {
    if (path === undefined) return;
    this.summary.edges.push({
      to,
      path,
      origin,
      keepsType: declared !== undefined && !origin && this.keepsType(declared, path),
      ...call,
    });
  }

  /** Whether the followed value has a concrete type at the end of the path. In a struct, it may lie in any field. */
  private keepsType(declared: Type, path: AccessPath): boolean {
    let type = underlying(this.checker, dereference(declared));
    for (const step of path) {
      const part =
        type.kind === 'signature'
          ? type.results[Number(step)]?.type()
          : 'element' in type
            ? type.element
            : undefined;
      if (!part) break;
      type = underlying(this.checker, dereference(part));
    }
    return type.kind !== 'interface' && type.kind !== 'typeParam';
  }

  private isNew(node: Node, { path, origin }: Flow): boolean {
    const states = remember(this.seen, node, () => new Set<string>());
    return states.size < states.add(`${path} ${origin?.type}`).size;
  }

  private consume(expr: Expr, parent: Node, flow: Flow & { readonly path: AccessPath }): void {
    if (flow.path.startsWith('k')) {
      this.lookUp(parent, flow);
      return;
    }
    const element = { ...flow, path: flow.path.startsWith('e') ? flow.path.slice(1) : undefined };
    switch (parent.kind) {
      case 'paren':
        this.follow(parent, flow);
        return;
      case 'unary':
        this.follow(parent, parent.operator === '<-' ? element : flow);
        return;
      case 'sliceExpr':
        this.follow(parent, flow);
        return;
      case 'index':
        // An index that instantiates a generic function leaves its results as they are.
        if (parent.operand === expr) this.follow(parent, /^\d/.test(flow.path) ? flow : element);
        return;
      case 'selector':
        this.select(parent, flow);
        return;
      case 'typeAssertion':
      case 'typeSwitch':
        this.assert(parent, flow);
        return;
      case 'range': {
        const isChannel = containerOf(this.checker, typeOf(this.checker, parent.operand)).kind === 'chan';
        const target = parent.operand === expr && parent.left[isChannel ? 0 : 1];
        if (target) this.store(target, element, target);
        return;
      }
      case 'call':
        if (parent.callee === expr) this.takeResult(parent, flow);
        else this.pass(parent, expr, flow);
        return;
      case 'assign':
      case 'valueSpec':
      case 'return':
        this.bind(parent, expr, undefined, flow);
        return;
      case 'send':
        if (parent.value === expr)
          this.store(parent.channel, wrapped('e', this.converted(expr, 0, flow)), rootOf(expr));
        return;
      case 'compositeLit':
        this.enclose(parent, expr, expr, flow);
        return;
      case 'keyValue':
        if (parent.value === expr && parent.parent?.kind === 'compositeLit')
          this.enclose(parent.parent, parent, expr, flow);
        return;
    }
  }

  /** The value lies in a context, and `parent` consumes its key. */
  private lookUp(parent: Node, flow: Flow): void {
    if (parent.kind === 'paren' || parent.kind === 'unary') this.follow(parent, flow);
    else if (parent.kind === 'call' && calleeOfCall(this.checker, parent).id === 'context.Context.Value')
      this.follow(parent, { ...flow, path: flow.path?.slice(1) });
  }

  /** Only a key that is a name, or the sole value of an empty struct, is the same wherever it is written. */
  private storeInContext(key: Expr, flow: Flow): void {
    const written = withoutOperator(key);
    const isLiteral = written.kind === 'compositeLit' && written.elements.length === 0;
    const name = embeddedName((isLiteral && written.type) || written);
    const declared = name && declarationOf(this.checker, name);
    if (declared?.parent?.kind === (isLiteral ? 'typeSpec' : 'valueSpec'))
      this.addEdge(
        { kind: isLiteral ? 'type' : 'references', symbol: symbolOf(this.checker, declared) },
        wrapped('k', flow),
      );
  }

  private select(selector: Selector, flow: Flow): void {
    const lookup = flow.path === '' ? selectorAccess(this.checker, selector)?.lookup : undefined;
    if (lookup?.kind !== 'found' || lookup.selection.member.kind !== 'method') return;
    const { member, path } = lookup.selection;
    const callee = memberSymbolId(this.checker, member);
    const call =
      selector.parent?.kind === 'call' && selector.parent.callee === selector ? selector.parent : undefined;
    if (callee.startsWith('reflect.')) {
      if (call && REFLECT_IDENTITY.has(callee)) this.follow(call, flow);
      return;
    }
    this.addUse({ kind: 'methodCall', name: member.name }, selector, selector.operand, flow);
    if (call && path.length === 0 && member.declaration?.kind === 'funcDecl')
      this.addEdge(
        { kind: 'parameter', func: siteOf(member.declaration.name), index: -1 },
        flow,
        typeOf(this.checker, selector.operand),
        { call: siteOf(call), callee },
      );
  }

  private assert(assertion: TypeAssertion | TypeSwitch, flow: Flow): void {
    const { checker } = this;
    this.addUse({ kind: 'assertion' }, assertion, assertion.operand, flow);
    // Which concrete type the value has is not known here, so only a container or an interface is taken to hold it.
    const mayHold = (written: Expr): boolean =>
      isType(checker, written) && !this.keepsType(resolveType(checker, written), flow.path ?? '');
    if (assertion.kind === 'typeAssertion') {
      if (mayHold(assertion.type)) this.follow(assertion, flow);
      return;
    }
    for (const clause of assertion.clauses) {
      if (assertion.binding && (clause.cases.length === 0 || clause.cases.some(mayHold)))
        this.followVariable(assertion.binding, flow, assertion.binding, clause);
    }
  }

  /** The value is a result of the function that is called. */
  takeResult(call: Call, { path = '', origin }: Flow): void {
    if (!/^\d/.test(path)) return;
    const flow = { path: path.slice(1), origin };
    const consumer = consumerOf(call);
    if (typeOf(this.checker, call).kind !== 'tuple') this.follow(call, flow);
    else if (consumer?.kind === 'assign' || consumer?.kind === 'valueSpec' || consumer?.kind === 'return')
      this.bind(consumer, call, Number(path[0]), flow);
  }

  /** `result` picks one of the several values of a call. */
  private bind(
    statement: Assign | ValueSpec | Return,
    expr: Expr,
    result: number | undefined,
    flow: Flow,
  ): void {
    const { checker } = this;
    const values =
      statement.kind === 'assign'
        ? statement.right
        : statement.kind === 'return'
          ? statement.results
          : statement.values;
    const index = result ?? values.indexOf(expr);
    if (index < 0) return;
    const func = statement.kind === 'return' ? functionAround(statement) : undefined;
    const target =
      statement.kind === 'return'
        ? undefined
        : (statement.kind === 'assign' ? statement.left : statement.names)[index];
    if (target?.kind === 'ident' && target.name === '_') return;
    const destination = func
      ? buildSignature(checker, func.type).results[index]?.type()
      : target && typeOf(checker, target);
    const type = typeOf(checker, expr);
    const stored = this.convertedTo(
      destination,
      expr,
      (type.kind === 'tuple' && type.items[index]?.type()) || type,
      flow,
    );
    if (func) this.leave(func, index, stored);
    else if (target) this.store(target, stored, statement);
  }

  private store(expression: Expr, flow: Flow, since: Node): void {
    const { checker } = this;
    const target = unparen(expression);
    const variable = variableOf(checker, target);
    if (variable) this.followVariable(variable, flow, since);
    else if (target.kind === 'unary') this.store(target.operand, flow, since);
    else if (target.kind === 'index') this.store(target.operand, wrapped('e', flow), since);
    else if (target.kind === 'selector') {
      const lookup = selectorAccess(checker, target)?.lookup;
      const field = selectedMember(lookup);
      if (field?.kind !== 'field') return;
      this.addEdge({ kind: 'references', symbol: symbolOf(checker, field.identifier) }, flow, field.type());
      if (flow.origin && isVisibleToEncoders(field) && unparen(target.operand).kind === 'ident')
        this.store(target.operand, wrapped('f', flow), since);
    }
  }

  private enclose(literal: CompositeLit, element: Expr | KeyValue, expr: Expr, incoming: Flow): void {
    const { checker } = this;
    const index = partitionPoint(literal.elements, ({ start }) => start < element.start);
    if (literal.elements[index] !== element) return;
    const flow = this.converted(expr, index, incoming);
    const container = coreType(checker, literalBase(checker, literal));
    if (container.kind !== 'struct') {
      this.follow(literal, wrapped('e', flow));
      return;
    }
    const lookup = element.kind === 'keyValue' ? keyAccess(checker, element)?.lookup : undefined;
    const field = lookup ? selectedMember(lookup) : container.fields[index];
    if (field?.kind !== 'field') return;
    this.addEdge({ kind: 'references', symbol: symbolOf(checker, field.identifier) }, flow, field.type());
    if (isVisibleToEncoders(field)) this.follow(literal, wrapped('f', flow));
  }

  private pass(call: Call, expr: Expr, incoming: Flow): void {
    const { checker } = this;
    const index = call.args.indexOf(expr);
    if (isType(checker, call.callee)) {
      const type = resolveType(checker, call.callee);
      // A conversion to another defined type makes a value of that type.
      const isOther = !incoming.path && dereference(type).kind === 'named' && this.keepsType(type, '');
      if (!isOther) this.follow(call, this.convertedTo(type, expr, typeOf(checker, expr), incoming));
      return;
    }
    const flow = this.converted(expr, index, incoming);
    const builtin = builtinOf(checker, call);
    if (builtin === 'append') this.follow(call, index === 0 || call.spread ? flow : wrapped('e', flow));
    else if (builtin === 'new') this.follow(call, flow);
    else if (!builtin) this.enter(call, expr, index, flow);
  }

  private enter(call: Call, expr: Expr, index: number, flow: Flow): void {
    const { checker } = this;
    const { id: callee, func, method, receiver } = calleeOfCall(checker, call);
    if (callee) this.addUse({ kind: 'argument', callee, index }, call, expr, flow);
    if (callee?.startsWith('reflect.')) {
      if (REFLECT_IDENTITY.has(callee)) this.follow(call, flow);
      return;
    }
    if (callee === 'context.WithValue' && index === 2 && call.args[1]) {
      this.storeInContext(unparen(call.args[1]), flow);
      return;
    }
    const signature = coreType(checker, typeOf(checker, call.callee));
    if (signature.kind !== 'signature') return;
    const last = signature.params.length - 1;
    const passed = signature.variadic && index >= last && !call.spread ? wrapped('e', flow) : flow;
    // A method expression takes its receiver as the first argument.
    const shift = call.callee.kind === 'selector' && isType(checker, call.callee.operand) ? 1 : 0;
    const position = Math.min(index, last) - shift;
    const declared = parameterType(signature, call, index);
    const link = { call: siteOf(call), callee };
    if (func?.kind === 'funcLit' && rootOf(func) === rootOf(call))
      this.followParameter(func, position, passed);
    else if (func)
      this.addEdge(
        { kind: 'parameter', func: siteOf(func.kind === 'funcDecl' ? func.name : func), index: position },
        passed,
        declared,
        link,
      );
    else if (method && receiver) {
      const directory = method.package?.directory ?? '';
      this.addEdge(
        {
          kind: 'implementations',
          method: methodSignatureOf(method),
          siblings: methodNamesOf(checker, receiver),
          directory,
          index: position,
        },
        passed,
        declared,
        link,
      );
    }
  }

  followParameter(func: FuncDecl | FuncLit, index: number, flow: Flow): void {
    const names =
      index < 0 ? (func.kind === 'funcDecl' && func.receiver?.names) || [] : namesIn(func.type.params);
    const variable = names[Math.max(index, 0)];
    if (variable) this.followVariable(variable, flow);
  }

  private converted(expr: Expr, index: number, flow: Flow): Flow {
    return this.convertedTo(
      destinationOf(this.checker, expr, index).type,
      expr,
      typeOf(this.checker, expr),
      flow,
    );
  }

  private convertedTo(destination: Type | undefined, expr: Expr, type: Type, flow: Flow): Flow {
    const { checker } = this;
    if (
      !destination ||
      !this.keepsType(type, flow.path ?? '') ||
      this.keepsType(destination, flow.path ?? '')
    )
      return flow;
    const boxed = { ...flow, origin: flow.origin ?? { site: siteOf(expr), type: typeText(type, undefined) } };
    if (underlying(checker, destination).kind === 'interface')
      this.addUse({ kind: 'conversion', to: namedTypeId(destination) }, expr, expr, boxed);
    return boxed;
  }

  private addUse(detail: UseDetail, node: Node, operand: Expr, { path, origin }: Flow): void {
    // What a function would return is not yet a value that anything is done with.
    if (path !== undefined && !/\d/.test(path))
      this.summary.uses.push({ ...detail, path, origin, site: siteOf(node), operand: siteOf(operand) });
  }
}

export function wrapped(step: string, { path, origin }: Flow): Flow {
  return { path: path === undefined ? undefined : within(step, path), origin };
}

function isVisibleToEncoders({ name, embedded }: Field): boolean {
  return embedded || isExported(name);
}

/** The first offset at which a variable can show what was stored at `since`: behind it, or in a loop around it. */
function reachableFrom(since: Node, variable: Ident): number {
  let from = since.kind === 'root' ? 0 : since.end;
  for (let outer = since.parent; outer && !encloses(outer, variable); outer = outer.parent) {
    if (outer.kind === 'for' || outer.kind === 'range' || outer.kind === 'funcLit') from = outer.start;
  }
  return from;
}

/** The rest of the block of `since`, behind a statement of that block that gives the variable another value. */
function overwritten(
  checker: Checker,
  variable: Ident,
  since: Node,
  names: readonly Ident[],
): Span | undefined {
  const block = since.kind === 'assign' ? since.parent : undefined;
  if (block?.kind !== 'block') return undefined;
  const write = names.find(
    (name) =>
      name.start >= since.end &&
      name.parent?.kind === 'assign' &&
      name.parent.parent === block &&
      name.parent.left.includes(name) &&
      variableOf(checker, name) === variable,
  )?.parent;
  return write && { start: write.end, end: block.end };
}

const identifiers: WeakMap<Node, Map<string, Ident[]>> = new WeakMap();

/** The identifiers that may name a variable, which the member of a selector cannot. */
function identifiersByName(scope: Node): Map<string, Ident[]> {
  return remember(identifiers, scope, () => {
    const byName = new Map<string, Ident[]>();
    walk(scope, (node) => {
      if (node.kind === 'ident' && qualified(node) === node) append(byName, node.name, node);
    });
    return byName;
  });
}
