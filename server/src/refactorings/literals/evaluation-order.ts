// Whether a program can tell that the values of a literal were regrouped.

import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { containerOf, typeOf } from '../../semantics/expressions/expressions';
import { keyAccess, selectorAccess } from '../../semantics/expressions/selections';
import { entityOf } from '../../semantics/names';
import { identical } from '../../semantics/types/identity';
import { isType } from '../../semantics/types/type-expressions';
import { coreType } from '../../semantics/types/type-sets';
import type { Field } from '../../semantics/types/types';
import type { Call, Expr, Ident, Node, Root } from '../../syntax/ast';
import { enclosing, rootOf, unparen, walk } from '../../syntax/walk';

export interface Assignment {
  readonly value: Expr;
  readonly field: Field;
}

/** A value that `acts` calls or receives. One that `observes` can see such an act, or panic before it. */
type Conduct = 'inert' | 'observes' | 'acts';

const ACTING_BUILTINS: ReadonlySet<string> = new Set(['append', 'copy', 'recover']);

/** The assignments are in their new order, and their offsets give the old one. */
export function changesEvaluation(checker: Checker, assignments: readonly Assignment[]): boolean {
  if (assignments.every(({ value }, index) => value.start > (assignments[index - 1]?.value.start ?? -1)))
    return false;
  const latest: Record<Conduct, number> = { inert: -1, observes: -1, acts: -1 };
  for (const assignment of assignments) {
    const { start } = assignment.value;
    const conduct = isReadLast(checker, assignment) ? 'inert' : conductOf(checker, assignment.value);
    if ((conduct !== 'inert' && start < latest.acts) || (conduct === 'acts' && start < latest.observes))
      return true;
    latest[conduct] = Math.max(latest[conduct], start);
  }
  return false;
}

/**
 * Within a function, the compiler reads a plain variable or field after all the calls of the literal,
 * wherever it stands. It may read one in its turn to put it in an interface, or at the top level.
 */
function isReadLast(checker: Checker, { value, field }: Assignment): boolean {
  let operand = unparen(value);
  while (operand.kind === 'selector' && selectsField(checker, operand)) operand = unparen(operand.operand);
  return (
    entityOf(checker, operand)?.kind === 'variable' &&
    enclosing(value, 'funcDecl', 'funcLit') !== undefined &&
    identical(checker, typeOf(checker, value), field.type())
  );
}

function conductOf(checker: Checker, value: Expr): Conduct {
  let conduct: Conduct = 'inert';
  walk(value, (node) => {
    if (conduct === 'acts' || node.kind === 'funcLit' || node.kind.endsWith('Type')) return false;
    const own = ownConduct(checker, node);
    if (own !== 'inert') conduct = own;
    // The address of a variable is the same at any time.
    return !(node.kind === 'unary' && node.operator === '&' && node.operand.kind === 'ident');
  });
  return conduct;
}

function ownConduct(checker: Checker, node: Node): Conduct {
  const observesIf = (condition: boolean): Conduct => (condition ? 'observes' : 'inert');
  switch (node.kind) {
    case 'call':
      return callConduct(checker, node);
    case 'unary':
      return node.operator === '<-' ? 'acts' : observesIf(node.operator === '*' && !isType(checker, node));
    case 'ident':
      return observesIf(isValueName(checker, node) && mayChange(checker, node));
    case 'selector':
      return observesIf(!entityOf(checker, node) || mayChange(checker, node));
    case 'index':
      return observesIf(!isType(checker, node));
    case 'binary':
      // A division panics, and so does a shift, unless by a literal.
      return observesIf(
        node.operators.some(
          (operator, index) =>
            /^([/%]|<<|>>)$/.test(operator) && node.operands[index + 1]?.kind !== 'basicLit',
        ),
      );
    default:
      return observesIf(node.kind === 'sliceExpr' || node.kind === 'typeAssertion');
  }
}

function callConduct(checker: Checker, call: Call): Conduct {
  const builtin = builtinOf(checker, call);
  if (builtin === undefined ? !isType(checker, call.callee) : ACTING_BUILTINS.has(builtin)) return 'acts';
  // What a conversion or `len` reads through a reference can change though the variable does not.
  const readsThrough = (arg: Expr): boolean => {
    const { kind } = isType(checker, arg) ? { kind: 'basic' } : coreType(checker, typeOf(checker, arg));
    return kind === 'map' || kind === 'chan' || kind === 'unknown' || (kind === 'slice' && !builtin);
  };
  return call.args.some(readsThrough) ? 'observes' : 'inert';
}

function selectsField(checker: Checker, node: Node): boolean {
  const lookup = node.kind === 'selector' ? selectorAccess(checker, node)?.lookup : undefined;
  return lookup?.kind === 'found' && lookup.selection.member.kind === 'field';
}

function isValueName(checker: Checker, name: Ident): boolean {
  const { parent } = name;
  if (parent?.kind === 'selector') return parent.operand === name;
  return !(
    parent?.kind === 'keyValue' &&
    parent.key === name &&
    keyAccess(checker, parent)?.lookup.kind === 'found'
  );
}

/** No call can change a local variable that no closure captures and whose address is never taken. */
function mayChange(checker: Checker, name: Expr): boolean {
  const entity = entityOf(checker, name);
  if (entity?.kind !== 'variable') return entity?.kind === 'unknown';
  return (
    entity.identifier.parent?.parent?.kind === 'root' ||
    sharedVariables(checker, rootOf(name)).has(entity.identifier)
  );
}

const shared: WeakMap<Checker, Map<Root, ReadonlySet<Ident>>> = new WeakMap();

function sharedVariables(checker: Checker, root: Root): ReadonlySet<Ident> {
  return remember(
    remember(shared, checker, () => new Map()),
    root,
    () => {
      const variables = new Set<Ident>();
      walk(root, (node) => {
        const entity = node.kind === 'ident' ? entityOf(checker, node) : undefined;
        if (node.kind !== 'ident' || entity?.kind !== 'variable') return;
        const isCaptured = enclosing(node, 'funcLit') !== enclosing(entity.identifier, 'funcLit');
        if (isCaptured || mayBeAddressed(checker, node)) variables.add(entity.identifier);
      });
      return variables;
    },
  );
}

function mayBeAddressed(checker: Checker, expr: Expr): boolean {
  const { parent } = expr;
  if (!parent || !('operand' in parent) || parent.operand !== expr) return false;
  if (parent.kind === 'unary') return parent.operator === '&';
  if (parent.kind === 'paren') return mayBeAddressed(checker, parent);
  if (parent.kind === 'selector') return !selectsField(checker, parent) || mayBeAddressed(checker, parent);
  if (parent.kind !== 'index' && parent.kind !== 'sliceExpr') return false;
  const { kind } = containerOf(checker, typeOf(checker, expr));
  return (
    (kind === 'array' || kind === 'unknown') &&
    (parent.kind === 'sliceExpr' || mayBeAddressed(checker, parent))
  );
}
