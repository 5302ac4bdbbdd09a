// The control flow of one function's body. It may hold paths that never run, but it lacks none that can.

import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { calledName, calledPackage } from '../../semantics/expressions/callees';
import { builtinOf } from '../../semantics/expressions/calls';
import { entityOf } from '../../semantics/names';
import type {
  Assign,
  Branch,
  Expr,
  For,
  Range,
  Select,
  Stmt,
  Switch,
  TypeSwitch,
  ValueSpec,
} from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { initializerOf } from './variables';

export interface Write {
  readonly target: Expr;
  /** Absent where no expression stands for the value, as with the results of a call. */
  readonly value: Expr | 'zero' | undefined;
}

/** What happens at one point: first the reads, then the writes. */
export interface CfgNode {
  readonly reads: readonly Expr[];
  readonly writes: readonly Write[];
  /** Whether it leads to `next[0]` where its one read is true, and else to `next[1]`. */
  readonly isCondition?: true;
  /** Whether other code may run here without a call, as at a send or a turn of `range`. */
  readonly yields?: true;
  readonly next: CfgNode[];
}

interface Jumps {
  readonly break?: CfgNode;
  readonly continue?: CfgNode;
  readonly fallthrough?: CfgNode;
}

const NEVER_RETURNS =
  /^(os\.Exit|runtime\.Goexit|(log|testing)\.(Fatal|Panic|Skip)(f|ln|Now)?|testing\.FailNow)$/;

export function evaluation(reads: readonly Expr[], next: CfgNode[], writes: readonly Write[] = []): CfgNode {
  return { reads, writes, next };
}

/** Builds from the last statement to the first, so that each CFG node is made with its successors. */
export class CfgBuilder {
  private readonly labels: Map<string, CfgNode> = new Map();
  private readonly labelledJumps: Map<string, Jumps> = new Map();

  constructor(private readonly checker: Checker) {}

  sequence(statements: readonly (Stmt | undefined)[], after: CfgNode, jumps: Jumps = {}): CfgNode {
    return statements.reduceRight((next, each) => (each ? this.statement(each, next, jumps) : next), after);
  }

  private statement(node: Stmt, after: CfgNode, jumps: Jumps, label?: string): CfgNode {
    const inner = (own: Jumps): Jumps => {
      if (label) this.labelledJumps.set(label, own);
      return { ...jumps, ...own };
    };
    switch (node.kind) {
      case 'block':
        return this.sequence(node.statements, after, jumps);
      case 'declStmt':
        return node.specs.reduceRight(
          (next, spec) => (spec.kind === 'valueSpec' ? declaration(spec, next) : next),
          after,
        );
      case 'exprStmt':
        return evaluation([node.expr], this.neverReturns(unparen(node.expr)) ? [] : [after]);
      case 'send':
        return { ...evaluation([node.channel, node.value], [after]), yields: true };
      case 'assign':
        return evaluation(node.right, [after], writesOf(node));
      case 'goOrDefer':
        return evaluation([node.call], [after]);
      case 'return':
        return evaluation(node.results, []);
      case 'branch':
        return this.destination(node, jumps) ?? evaluation([], []);
      case 'labeled': {
        const start = this.labelled(node.label);
        start.next.push(node.statement ? this.statement(node.statement, after, jumps, node.label) : after);
        return start;
      }
      case 'if': {
        const [yes, no] = [
          this.statement(node.body, after, jumps),
          this.sequence([node.otherwise], after, jumps),
        ];
        return this.sequence([node.init], this.condition(node.condition, yes, no));
      }
      case 'for':
      case 'range':
        return this.loop(node, after, inner);
      case 'switch':
      case 'typeSwitch':
        return this.sequence([node.init], this.cases(node, after, inner({ break: after })));
      case 'select':
        return this.select(node, inner({ break: after }), after);
      case 'badStmt':
        return evaluation([], []);
    }
  }

  private labelled(label: string): CfgNode {
    return remember(this.labels, label, () => evaluation([], []));
  }

  private destination({ keyword, label }: Branch, jumps: Jumps): CfgNode | undefined {
    if (keyword === 'goto') return this.labelled(label ?? '');
    return (label ? this.labelledJumps.get(label) : jumps)?.[keyword];
  }

  private loop(node: For | Range, after: CfgNode, inner: (own: Jumps) => Jumps): CfgNode {
    const head = evaluation([], []);
    if (node.kind === 'for') {
      const post = this.sequence([node.post], head);
      const body = this.statement(node.body, post, inner({ break: after, continue: post }));
      head.next.push(node.condition ? this.condition(node.condition, body, after) : body);
      return this.sequence([node.init], head);
    }
    const body = this.statement(node.body, head, inner({ break: after, continue: head }));
    const writes = node.left.map((target) => ({ target, value: undefined }));
    head.next.push({ ...evaluation([], [evaluation([], [body], writes), after]), yields: true });
    return evaluation([node.operand], [head]);
  }

  private cases(node: Switch | TypeSwitch, after: CfgNode, jumps: Jumps): CfgNode {
    let following = after;
    const clauses = node.clauses.toReversed().map(({ cases, statements }) => {
      following = this.sequence(statements, after, { ...jumps, fallthrough: following });
      return { cases, body: following };
    });
    const subject = node.kind === 'switch' ? node.tag : node.operand;
    let next = clauses.find(({ cases }) => cases.length === 0)?.body ?? after;
    for (const { cases, body } of clauses) {
      for (const each of cases.toReversed()) {
        const reads = node.kind === 'switch' ? [each] : [];
        next = subject ? evaluation(reads, [body, next]) : this.condition(each, body, next);
      }
    }
    return subject ? evaluation([subject], [next]) : next;
  }

  /** The channels and the values to send are all evaluated first, whichever clause is then chosen. */
  private select({ clauses }: Select, jumps: Jumps, after: CfgNode): CfgNode {
    const reads: Expr[] = [];
    const next = clauses.map(({ communication, statements }) => {
      const cfgNode = communication && this.statement(communication, after, jumps);
      reads.push(...(cfgNode?.reads ?? []));
      return evaluation([], [this.sequence(statements, after, jumps)], cfgNode?.writes);
    });
    return { ...evaluation(reads, next), yields: true };
  }

  private condition(expression: Expr, yes: CfgNode, no: CfgNode): CfgNode {
    const expr = unparen(expression);
    if (expr.kind === 'unary' && expr.operator === '!') return this.condition(expr.operand, no, yes);
    if (expr.kind === 'binary' && expr.operators[0] === '&&')
      return expr.operands.reduceRight((next, operand) => this.condition(operand, next, no), yes);
    if (expr.kind === 'binary' && expr.operators[0] === '||')
      return expr.operands.reduceRight((next, operand) => this.condition(operand, yes, next), no);
    const entity = expr.kind === 'ident' ? entityOf(this.checker, expr) : undefined;
    const value = entity?.kind === 'constant' ? initializerOf(entity.identifier) : expr;
    const truth = value?.kind === 'ident' ? entityOf(this.checker, value) : undefined;
    if (truth?.kind === 'predeclared') return truth.name === 'true' ? yes : no;
    return { ...evaluation([expr], [yes, no]), isCondition: true };
  }

  private neverReturns(expr: Expr): boolean {
    if (expr.kind !== 'call') return false;
    const name = calledName(expr);
    if (name === 'panic') return builtinOf(this.checker, expr) === 'panic';
    const mayEnd = /^(Exit|Goexit|Fa|Panic|Skip)/.test(name);
    return mayEnd && NEVER_RETURNS.test(`${calledPackage(this.checker, expr)}.${name}`);
  }
}

function writesOf({ left, operator, right }: Assign): Write[] {
  const isPlain = (operator === '=' || operator === ':=') && left.length === right.length;
  return left.map((target, index) => ({ target, value: isPlain ? right[index] : undefined }));
}

function declaration({ names, values }: ValueSpec, after: CfgNode): CfgNode {
  const writes = names.map(
    (target): Write => ({ target, value: values.length > 0 ? initializerOf(target) : 'zero' }),
  );
  return evaluation(values, [after], writes);
}
