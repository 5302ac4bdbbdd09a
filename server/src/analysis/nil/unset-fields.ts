// An embedded pointer or interface that nothing outside tests ever sets.

import { withinLimits } from '../../base/limits';
import { typeOf } from '../../semantics/expressions/expressions';
import { typeOfVariable } from '../../semantics/expressions/variables';
import { isSameMember } from '../../semantics/members/paths';
import { declaredType } from '../../semantics/types/declared-types';
import type { Field, Type } from '../../semantics/types/types';
import { dereference, isExported, pointerTo } from '../../semantics/types/types';
import type { Expr, Node, TypeSpec } from '../../syntax/ast';
import { fileOf, specOf, walk, withOperator } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { usesOfType } from '../facts/value-uses';
import { declarationsUsing, expressionAt, isDeclaredBy, isNeverSet } from '../fields/constructions';
import { fieldUsesOf } from '../fields/field-uses';
import { assignedTo, isAssignedToBlank, wantedType } from '../flow/variables';
import { isInTest } from '../in-test';
import { methodNamed, ownMethods } from '../overrides/method-sets';
import { servesTests } from '../test-support';
import type { MissingGuard } from './missing-guards';
import type { FatalMethod } from './origin-search';
import { fatalInInterface, fatalMethods, searchFrom } from './origin-search';
import type { NilOrigin } from './origins';
import { hasCertainPanic, isFailureResult, newValueOrigins, newValuesAt } from './origins';
import { implementsPart, isStub } from './partial-types';
import { isStrongWitness } from './strong-evidence';
import { NilTracer } from './tracer';

export interface UnsetField {
  readonly field: Field;
  /** The methods that panic. */
  readonly methods: readonly FatalMethod[];
  /** Where one of them is called, or the value is put into an interface that has one. */
  readonly site: Node;
  readonly within: Type | undefined;
  /** The places that make such a value. */
  readonly origins: readonly Expr[];
  /** Whether a call is in sight, or the type is meant to implement the whole interface. */
  readonly isStrong: boolean;
}

/** Whether the finding for a value that is put into an interface belongs to its field, which is never set. */
export async function isReportedAtField(context: FileContext, { expr, holder }: NilOrigin): Promise<boolean> {
  const { checker } = context;
  const field = holder.path.at(-1);
  const spec = field?.declaration.parent && specOf(field.declaration.parent);
  if (!spec || field.package !== checker.packageOf(expr) || fileOf(spec).header.generated) return false;
  return holder.path.length === 1 && !field.declaration.tag && isNeverSet(context, spec, field);
}

/** Nothing where a place that makes the value has a finding of its own. */
export async function unsetField(
  context: FileContext,
  spec: TypeSpec,
  field: Field,
): Promise<UnsetField | undefined> {
  const { checker, analysis } = context;
  if (field.declaration.tag || !(await isNeverSet(context, spec, field))) return undefined;
  const origins = await originsOfType(context, spec, field);
  const isOpen = isExported(spec.name.name) && isExported(field.name);
  // Other modules or the tests make such values, and may set the field.
  if (origins.length === 0 && (isOpen || servesTests(checker, spec))) return undefined;
  let isFollowed = origins.length > 0;
  let isReported = false;
  const exposed: UnsetField[] = [];
  for (const origin of origins) {
    const { witness, isLost } = await searchFrom(context, origin);
    if (witness?.kind === 'interface' && (await isReportedAtField(context, origin)))
      exposed.push({
        field,
        methods: witness.methods,
        site: witness.escape.site,
        within: witness.within,
        origins: [origin.expr],
        isStrong: await isStrongWitness(context, origin, witness),
      });
    else if (witness || hasCertainPanic(checker, origin)) isReported = true;
    isFollowed &&= !isLost;
  }
  if (exposed[0]) return { ...exposed[0], origins: exposed.flatMap((each) => each.origins) };
  if (isReported || isFollowed) return undefined;

  const holder = { type: pointerTo(declaredType(checker, spec)), path: [field] };
  const { uses, isComplete } = await usesOfType(context, spec, { throughStructs: true });
  const mayBeDecoded = isExported(field.name) && field.type().kind === 'pointer';
  if (mayBeDecoded && (!isComplete || uses.some((use) => use.kind === 'conversion' && !use.to)))
    return undefined;
  for (const use of uses) {
    const site =
      use.nested || use.kind === 'assertion' || use.kind === 'argument'
        ? undefined
        : analysis.resolve(use.site);
    const operand = site?.checker === checker ? expressionAt(context, use.operand) : undefined;
    if (!site || !operand || isInTest(operand) || isAssignedToBlank(operand)) continue;
    // A struct that embeds this one may override the method.
    if (!isDeclaredBy(dereference(typeOf(checker, operand)), spec)) continue;
    const called =
      use.kind === 'methodCall' && methodNamed(checker, holder.type, use.name, checker.packageOf(operand));
    const within = called ? undefined : wantedType(checker, operand);
    const value = { site: operand, holder };
    const methods = called
      ? fatalMethods(checker, value, [called.member])
      : within
        ? await fatalInInterface(context, value, within)
        : [];
    const mayBeMeant = !called && implementsPart(checker, holder);
    if (methods.length > 0 && !(mayBeMeant && (await isStub(context, value, methods))))
      return {
        field,
        methods,
        site: site.node,
        within,
        origins: origins.map(({ expr }) => expr),
        isStrong:
          Boolean(called) || (!mayBeMeant && ownMethods(checker, dereference(holder.type)).length > 0),
      };
  }
  return undefined;
}

async function originsOfType(context: FileContext, spec: TypeSpec, field: Field): Promise<NilOrigin[]> {
  const origins: NilOrigin[] = [];
  for (const {
    context: { checker },
    declaration,
  } of await declarationsUsing(context, [spec])) {
    if (checker !== context.checker) continue;
    withinLimits(() =>
      walk(declaration, (node) => {
        for (const expr of newValuesAt(checker, node)) origins.push(...newValueOrigins(checker, expr));
      }),
    );
  }
  return origins.filter(({ holder }) => isSameMember(field, holder.path.at(-1)));
}

/** The first place that makes a value of the receiver's type without the field, or else clears it. */
export async function nilSourcesOf(context: FileContext, { variable, path }: MissingGuard): Promise<Node[]> {
  const { checker } = context;
  const type = dereference(typeOfVariable(checker, variable, undefined));
  const [spec, field] = [type.kind === 'named' && type.symbol.spec, path.at(-1)];
  const origins = spec && field ? await originsOfType(context, spec, field) : [];
  const staysNil = ({ expr, holder }: NilOrigin): boolean => {
    const made = withOperator(expr);
    const name = expr.kind === 'ident' ? expr : assignedTo(made);
    const tracer = new NilTracer(checker, false);
    const fate =
      name?.kind === 'ident'
        ? tracer.variable(name, { ...holder, type: typeOf(checker, made) }, true)
        : tracer.value(expr, holder);
    return (fate.escapes ?? []).some(({ site }) => !isFailureResult(checker, site));
  };
  // Generated code and fakes make empty values to fill them.
  const made = origins.find(
    (each) => !fileOf(each.expr).header.generated && !servesTests(checker, each.expr) && staysNil(each),
  );
  const source = made?.expr ?? (field && (await fieldUsesOf(context, field)).clearings[0]);
  return source ? [source] : [];
}
