// How a value gets into a slice, a map, a channel or a named field, and out of it again.

import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { typeOf } from '../../semantics/expressions/expressions';
import { selectorAccess } from '../../semantics/expressions/selections';
import { isSameMember } from '../../semantics/members/paths';
import { underlying } from '../../semantics/types/declared-types';
import type { Field } from '../../semantics/types/types';
import type { Expr, FuncDecl, Ident } from '../../syntax/ast';
import { enclosing, unparen } from '../../syntax/walk';
import { isInterface } from '../dynamic-types';
import { elementFor } from '../fields/constructions';
import { assignedTo, consumerOf, isAssignmentTarget, variableOf } from '../flow/variables';
import type { ContainerStep, NilHolder } from './fate';

/** Where the search goes on. */
export type Move =
  | { readonly kind: 'value'; readonly expr: Expr; readonly holder: NilHolder }
  | { readonly kind: 'variable'; readonly name: Ident; readonly holder: NilHolder }
  | { readonly kind: 'receiver'; readonly method: FuncDecl; readonly use: Expr; readonly holder: NilHolder }
  /** Wherever the field is read. */
  | { readonly kind: 'field'; readonly field: Field; readonly holder: NilHolder }
  | { readonly kind: 'unknown' };

/** Containers within containers that a value is followed into. */
export const DEEPEST_CONTAINER = 3;

const UNKNOWN: readonly Move[] = [{ kind: 'unknown' }];

/** The containers that get the value of an expression. */
export function movesInto(checker: Checker, expr: Expr, holder: NilHolder): Move[] {
  const { parent } = expr;
  const steps = holder.container ?? [];
  if (holder.path.length === 0 || steps.length >= DEEPEST_CONTAINER) return [];
  const within = (step: ContainerStep): NilHolder => ({ ...holder, container: [step, ...steps] });
  if (parent?.kind === 'call')
    return builtinOf(checker, parent) === 'append' && holdsElements(checker, parent)
      ? [{ kind: 'value', expr: parent, holder: within('element') }]
      : [];
  if (parent?.kind === 'send') return movesThrough(checker, unparen(parent.channel), within('element'));
  const target = assignedTo(expr);
  if (target?.kind === 'index')
    return holdsElements(checker, target.operand)
      ? movesTo(checker, unparen(target.operand), within('element'))
      : [];
  if (target) return movesTo(checker, target, holder);
  const literal = enclosing(expr, 'compositeLit');
  if (!literal || (parent?.kind === 'keyValue' && parent.key === expr)) return [];
  const shape = underlying(checker, literalBase(checker, literal));
  if (shape.kind !== 'struct')
    return holdsElements(checker, literal)
      ? [{ kind: 'value', expr: literal, holder: within('element') }]
      : [];
  const field = shape.fields.find((each) => elementFor(literal, each) === expr);
  if (!field || field.embedded || isInterface(checker, field.type())) return [];
  return [
    { kind: 'value', expr: literal, holder: within(field) },
    { kind: 'field', field, holder },
  ];
}

/** The receiver mostly starts before the sender, so a channel is followed from its declaration. */
function movesThrough(checker: Checker, channel: Expr, holder: NilHolder): Move[] {
  if (!holdsElements(checker, channel)) return [];
  return movesTo(
    checker,
    channel.kind === 'ident' ? (variableOf(checker, channel) ?? channel) : channel,
    holder,
  );
}

/** What is put into an interface is judged by the interface's methods. */
function holdsElements(checker: Checker, container: Expr): boolean {
  const shape = underlying(checker, typeOf(checker, container));
  return 'element' in shape && shape.kind !== 'pointer' && !isInterface(checker, shape.element);
}

function movesTo(checker: Checker, target: Expr, holder: NilHolder): Move[] {
  if (target.kind === 'ident') return holder.container ? [{ kind: 'variable', name: target, holder }] : [];
  const lookup = target.kind === 'selector' ? selectorAccess(checker, target)?.lookup : undefined;
  const field = lookup?.kind === 'found' ? lookup.selection.member : undefined;
  return field?.kind === 'field' && !field.embedded && !isInterface(checker, field.type())
    ? [{ kind: 'field', field, holder }]
    : [];
}

/** What the code takes out of a container. Nothing where it hands the container on whole. */
export function movesOutOf(checker: Checker, expr: Expr, holder: NilHolder): readonly Move[] | undefined {
  const { parent } = expr;
  const steps = holder.container ?? [];
  const [step] = steps;
  const past = (count: number): NilHolder => ({
    ...holder,
    container: steps.length > count ? steps.slice(count) : undefined,
  });
  switch (parent?.kind) {
    case 'unary':
      if (parent.operator === '<-') return [{ kind: 'value', expr: parent, holder: past(1) }];
      return '&*'.includes(parent.operator) ? [{ kind: 'value', expr: parent, holder }] : UNKNOWN;
    case 'index':
      return step === 'element' && parent.operand === expr
        ? [{ kind: 'value', expr: parent, holder: past(1) }]
        : [];
    case 'range': {
      const name = parent.left[underlying(checker, typeOf(checker, expr)).kind === 'chan' ? 0 : 1];
      if (parent.operand !== expr || step !== 'element') return UNKNOWN;
      return name?.kind === 'ident' ? [{ kind: 'variable', name, holder: past(1) }] : [];
    }
    case 'selector': {
      const lookup = selectorAccess(checker, parent)?.lookup;
      if (lookup?.kind !== 'found') return UNKNOWN;
      const { path, member } = lookup.selection;
      const taken = member.kind === 'field' ? [...path, member] : path;
      if (!taken.every((field, index) => isField(steps[index], field))) return [];
      if (member.kind === 'field') return [{ kind: 'value', expr: parent, holder: past(taken.length) }];
      return member.declaration?.kind === 'funcDecl'
        ? [{ kind: 'receiver', method: member.declaration, use: parent, holder: past(taken.length) }]
        : UNKNOWN;
    }
    case 'call': {
      const builtin = builtinOf(checker, parent);
      if (builtin !== 'append')
        return builtin === undefined ? undefined : /^(len|cap|delete|close)$/.test(builtin) ? [] : UNKNOWN;
      return parent.args[0] === expr || parent.spread ? [{ kind: 'value', expr: parent, holder }] : undefined;
    }
    case 'send':
      return parent.channel === expr ? [] : UNKNOWN;
    case 'binary':
      return [];
    case 'paren':
    case 'assign':
    case 'valueSpec':
    case 'return':
    case 'keyValue':
    case 'compositeLit':
      return undefined;
    default:
      return UNKNOWN;
  }
}

function isField(step: ContainerStep | undefined, field: Field): boolean {
  return step !== 'element' && isSameMember(field, step);
}

/** Whether the code puts an element into a slice or a map, which leaves the other elements as they are. */
export function addsElement(checker: Checker, container: Expr): boolean {
  const consumer = consumerOf(container);
  if (consumer?.kind === 'index') return isAssignmentTarget(consumer);
  return (
    isAssignmentTarget(container) || (consumer?.kind === 'call' && builtinOf(checker, consumer) === 'append')
  );
}
