// The messages, links and fixes of nil-embedded.

import type { CertainPanic } from '../analysis/nil/certain-panics';
import type { ClearedUse, ClosedValue } from '../analysis/nil/cleared-fields';
import type { MissingGuard } from '../analysis/nil/missing-guards';
import type { FatalMethod, NilWitness } from '../analysis/nil/origin-search';
import type { NilOrigin } from '../analysis/nil/origins';
import type { UnsetField } from '../analysis/nil/unset-fields';
import { allocateAtOrigin, allocateBefore, returnWhereNil } from '../refactorings/fields/nil-fixes';
import type { Checker } from '../semantics/checker';
import { builtinOf } from '../semantics/expressions/calls';
import { pathText } from '../semantics/members/member-text';
import { lastStep } from '../semantics/members/paths';
import { typeText } from '../semantics/types/type-text';
import type { Field } from '../semantics/types/types';
import { dereference } from '../semantics/types/types';
import type { Expr, Node, TypeSpec } from '../syntax/ast';
import { placeOf } from '../syntax/place';
import { enclosing, rootOf } from '../syntax/walk';
import { declarationsOf, declaredAt, listText } from './messages';
import type { Finding, Related } from './rule';

/** Places of one kind that a finding links to. */
const LINKED = 4;

export function certainPanicFinding(
  checker: Checker,
  { start, chain, hop, nilSince }: CertainPanic,
): Finding {
  const name = shortText(start);
  const written = [...new Set(chain.selectors.slice(0, hop.length + 1))].map(({ member }) => member.name);
  return {
    span: chain.selectors[hop.length]?.member ?? chain.expr,
    message: `${[name, ...written].join('.')} panics: it goes through the embedded ${kindOf(hop)} ${name}.${pathText(hop)}, which is nil here. Set ${hop.at(-1)?.name} first.`,
    related: [...embeddedAt(hop), at(nilSince, `${pathText(hop)} is nil from here on`)],
    fixes: () =>
      start.kind === 'ident'
        ? allocateBefore(checker, start, hop, nilSince)
        : allocateAtOrigin(checker, start, hop),
  };
}

export function originFinding(checker: Checker, origin: NilOrigin, witness: NilWitness): Finding {
  if (witness.kind === 'conditional') return conditionalFinding(checker, origin, witness);
  const { expr, holder } = origin;
  const { type, path, container } = holder;
  const owner = `${container ? 'each' : 'this'} ${typeText(dereference(type), checker.packageOf(expr))}${container ? ' in this value' : ''}`;
  const from = checker.packageOf(expr);
  const field = pathText(path);
  const decoder = witness.kind === 'methods' ? undefined : witness.decoder;
  const unless = decoder ? ' unless the decoded input has one of its keys' : '';
  const calls = witness.kind === 'use' ? witness.panic.calls : witness.escape.calls;
  const outcome =
    witness.kind === 'use'
      ? `${useText(witness.panic.use)} then panics. ${container ? `Test ${field} before the use, or embed it by value` : `Set ${field} here, or test it before the use`}.`
      : witness.kind === 'interface'
        ? `${panicText(witness.methods)} when called through ${typeText(witness.within, from)}. Set ${field} here, or ${cureFor(witness.methods)}.`
        : `${panicText(witness.methods)} on it. Set ${field} here, as the other literals do.`;
  return {
    span: originSpan(checker, expr),
    message: `the embedded ${kindOf(path)} ${field} of ${owner} is nil${unless}, and ${outcome}`,
    related: [
      ...embeddedAt(path),
      ...(decoder ? [at(decoder, `${field} may be left nil here`)] : []),
      ...calls.map((call) => at(call.callee, 'the value passes through this call')),
      ...(witness.kind === 'use'
        ? [at(witness.panic.use, `this goes through ${field}`)]
        : [at(witness.escape.site, 'the value is handed on here'), ...fatalPlaces(witness.methods, field)]),
    ],
    fixes: () =>
      container || (expr.kind === 'ident' && type.kind === 'pointer')
        ? []
        : allocateAtOrigin(checker, expr, path),
  };
}

function conditionalFinding(
  checker: Checker,
  { expr, holder: { type, path } }: NilOrigin,
  { setting, methods, panic }: Extract<NilWitness, { kind: 'conditional' }>,
): Finding {
  const field = pathText(path);
  const outcome = panic ? `${useText(panic.use)} panics` : panicText(methods);
  return {
    span: originSpan(checker, expr),
    message: `the embedded ${kindOf(path)} ${field} of this ${typeText(dereference(type), checker.packageOf(expr))} is set only under a condition, and ${outcome} without it. Give ${field} a default, or test it before each use.`,
    related: [
      ...embeddedAt(path),
      at(setting, `${field} is set only here`),
      ...(panic ? [at(panic.use, `this goes through ${field}`)] : fatalPlaces(methods, field)),
    ],
    fixes: () => allocateAtOrigin(checker, expr, path),
  };
}

function originSpan(checker: Checker, expr: Expr): Expr {
  return (
    (expr.kind === 'compositeLit' && expr.type) ||
    (expr.kind === 'call' && !builtinOf(checker, expr) && expr.callee) ||
    expr
  );
}

export function guardFinding(
  checker: Checker,
  { use, path, test }: MissingGuard,
  sources: readonly Node[],
): Finding {
  const field = pathText(path);
  const tester = enclosing(test, 'funcDecl');
  const who = tester && rootOf(test) !== rootOf(use) ? tester.name.name : 'this function';
  const witnesses = sources.map((source) => at(source, `${field} is left nil here`));
  return {
    span: use.kind === 'selector' ? use.member : use,
    message: `${useText(use)} panics when the embedded ${kindOf(path)} ${field} is nil, which ${who} allows for. Test ${field} here too.`,
    related: [
      ...embeddedAt(path),
      ...(witnesses.length > 0 ? witnesses : [at(test, `${field} is tested here`)]),
    ],
    fixes: () => returnWhereNil(checker, use, path),
  };
}

export function unsetFinding(
  checker: Checker,
  spec: TypeSpec,
  { field, methods, site, within, origins, isStrong }: UnsetField,
): Finding {
  const through = within ? ` when called through ${typeText(within, checker.packageOf(spec))}` : '';
  return {
    span: field.identifier,
    message: `nothing outside tests sets the embedded ${kindOf([field])} ${field.name} of ${spec.name.name}, so ${panicText(methods)}${through}. Set ${field.name}, or ${cureFor(methods)}.`,
    related: [
      at(site, within ? 'the value is put into the interface here' : 'it is called here'),
      ...fatalPlaces(methods, field.name),
      ...origins.slice(0, LINKED).map((each) => at(each, `${field.name} is left nil here`)),
    ],
    lacksWitness: !isStrong,
  };
}

export function clearedFinding({ method, field, target, call, use }: ClearedUse): Finding {
  return {
    span: use.kind === 'selector' ? use.member : use,
    message: `${useText(use)} panics: ${method.name.name} has set the embedded ${kindOf([field])} ${field.name} to nil. Use it before ${method.name.name}, or leave ${field.name} set.`,
    related: [
      ...embeddedAt([field]),
      at(call.member, `${field.name} is nil from here on`),
      at(target, `${field.name} is cleared here`),
    ],
  };
}

export function closedFinding({ field, target, methods }: ClosedValue): Finding {
  return {
    span: target.member,
    message: `Close sets the embedded ${kindOf([field])} ${field.name} to nil, so ${panicText(methods)} when called afterwards. Leave ${field.name} set, or test it before each use.`,
    related: [...embeddedAt([field]), ...fatalPlaces(methods, field.name)],
    lacksWitness: true,
  };
}

function shortText(start: Expr): string {
  if (start.kind === 'ident') return start.name;
  return start.kind === 'compositeLit' && start.type?.kind === 'ident' ? `${start.type.name}{…}` : '(…)';
}

function useText(use: Expr): string {
  if (use.kind === 'index') return `${useText(use.operand)}[…]`;
  if (use.kind === 'unary') return `${use.operator}${useText(use.operand)}`;
  return use.kind === 'selector' ? `${useText(use.operand)}.${use.member.name}` : shortText(use);
}

function kindOf(path: readonly Field[]): string {
  return path.at(-1)?.type().kind === 'pointer' ? 'pointer' : 'interface';
}

function panicText(methods: readonly FatalMethod[]): string {
  return `${listText(methods.map(({ selection }) => selection.member.name))} ${methods.length > 1 ? 'panic' : 'panics'}`;
}

function cureFor(methods: readonly FatalMethod[]): string {
  if (methods.some(({ use }) => use)) return 'test it before each use';
  return `declare ${methods.length > 1 ? 'these methods' : 'this method'} on the outer type`;
}

function fatalPlaces(methods: readonly FatalMethod[], field: string): Related[] {
  return methods
    .slice(0, LINKED)
    .flatMap(({ selection, use }) => (use ? [at(use, `this goes through ${field}`)] : declaredAt(selection)));
}

function embeddedAt(path: readonly Field[]): Related[] {
  const [outer, inner] = [path.slice(0, 1).filter(({ embedded }) => embedded), path];
  return declarationsOf([...lastStep(inner), ...lastStep(outer)], 'is embedded here');
}

function at(node: Node, message: string): Related {
  return { place: placeOf(node), message };
}
