// A member is reached through an embedded pointer or interface that is nil.

import { nilablePaths } from '../../analysis/fields/nilable-paths';
import { isInBranch } from '../../analysis/flow/branches';
import { assignedTo } from '../../analysis/flow/variables';
import { isInTest } from '../../analysis/in-test';
import { certainPanicsAround } from '../../analysis/nil/certain-panics';
import { closedValues, useAfterClearing } from '../../analysis/nil/cleared-fields';
import type { ConditionalElement } from '../../analysis/nil/conditional-settings';
import { conditionalElements, settingOfElement } from '../../analysis/nil/conditional-settings';
import { decodedOrigins, genericResultOrigins } from '../../analysis/nil/decoded-values';
import { subjectsOf, useAfterTest, usesWithoutGuard } from '../../analysis/nil/missing-guards';
import type { NilWitness } from '../../analysis/nil/origin-search';
import { conditionalWitness, searchFrom } from '../../analysis/nil/origin-search';
import type { NilOrigin } from '../../analysis/nil/origins';
import {
  hasCertainPanic,
  makesElements,
  newValueOrigins,
  newValuesAt,
  nilArgumentOrigins,
  resultOrigins,
} from '../../analysis/nil/origins';
import { isStrongGuard, isStrongWitness } from '../../analysis/nil/strong-evidence';
import { isReportedAtField, nilSourcesOf, unsetField } from '../../analysis/nil/unset-fields';
import { declaredStructAt } from '../../analysis/struct-types';
import { servesTests } from '../../analysis/test-support';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { calledName } from '../../semantics/expressions/callees';
import { embeddingAccess, embeddingRoot } from '../../semantics/expressions/embedding-root';
import { typeOfVariable } from '../../semantics/expressions/variables';
import { canBeNil } from '../../semantics/members/lookup';
import type { Field } from '../../semantics/types/types';
import type { Expr, FuncDecl, Ident, Node, Selector, TypeSpec } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import {
  certainPanicFinding,
  clearedFinding,
  closedFinding,
  guardFinding,
  originFinding,
  unsetFinding,
} from '../nil-findings';
import type { Rule, RuleContext, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Options struct{ Port int }

type Listener struct {
	*Options
	Host string
}

func main() {
	defer func() { fmt.Println(recover()) }()
	listener := &Listener{Host: "localhost"}
	listener.Port = 8080
}
`,
  problem: ['`listener.Port` means `listener.Options.Port`:'],
  output: `runtime error: invalid memory address or nil pointer dereference
`,
  findings: [
    'main.go:15:11: listener.Port panics: it goes through the embedded pointer listener.Options, which is nil here. Set Options first. (nil-embedded)',
  ],
  details: [
    'The rule reports five things:',
    '',
    '| Reported at | When |',
    '| --- | --- |',
    '| the selector | The field is nil on every path through the function. |',
    '| the literal, `new`, `var` or call that makes the value | The value reaches a use of the field through calls, results, interfaces, slices, maps, channels and named fields. Or it is handed on in an interface whose methods come from the field, or with methods that need the field, and nothing sets the field later. A decoder sets an embedded pointer only if the input has one of its keys, so it does not count, and the variable that it fills with such structs is reported too, as is the call of a generic function that decodes. So is a constructor that sets the field under one `if` or by an option, where nothing else sets or tests it: a warning where a caller passes a zero value or no option and then uses the field, and else information. |',
    '| the embedded field | Nothing outside tests ever sets it, and a method that needs it is called or offered through an interface. |',
    "| a use without a guard | The same function compares the field with nil and goes on to the use, or at least as many of the type's other methods make that test as leave it out, or most of the file's functions that take the type make it. |",
    '| a use after a method has cleared the field | The same block calls that method first. A `Close` that clears the field is information by itself, where a second `Close` or a method of the embedded interface would panic. |',
    '',
    'A warning needs one of these. Any other finding is information.',
    '',
    '- The function that has the use shows the nil: it makes the value, has the field cleared, or tests it and',
    '  goes on to a use that is under no other condition.',
    '- The whole way to the use is seen: no unknown code gets a pointer to the value first, and no callee has the use',
    '  in a branch. After a known decoder, a use in a branch counts too, and one of an element of a slice or map does not.',
    '- A type with methods of its own, or one that a known decoder fills, is handed on in an interface. The nil must',
    '  not look meant, as it does where another branch sets the field, or where the type declares a part of an',
    '  interface that is never set and has no other field of that interface.',
    '- A guard is missing, another function has it, and a second test or a place that leaves the field nil agrees.',
    '  Nothing sets the field later, or else two functions test it and both the field and the function are exported.',
    '  A test does not count where it leads to an error, or its function tests the outer pointer too. Nor does one in',
    '  a copying method, in a marshaler unless the use is in one too, or as a mere part of the only condition.',
    '',
    '**Silent**',
    '',
    '- after any other assignment on some branch, or a call that may make one;',
    '- behind a guard: a test of the field, of another field beside it, or of what a method answers;',
    '- on a stub, which declares less than half of an interface, unless it may reach a call of the rest or',
    '  an exported function returns it;',
    "- on a method that only seals an interface, as it takes a type of another's `internal` folder;",
    '- on a branch that the call rules out by passing `true` or `false`;',
    '- on a pointer method that takes a nil receiver;',
    '- where only `String`, `Close`, `Stop` or `Shutdown` tests the field, since they also meet values that were never set up;',
    '- on the zero value that is returned beside an error or `false`;',
    '- where Go does not evaluate the selector (`unsafe.Sizeof`, the length of an array), in unreachable',
    '  code, and in a function with a syntax error;',
    '- in tests, whose fakes leave fields nil on purpose. A certain panic is reported there too, unless',
    '  the test recovers or hands the closure to a function that may.',
  ],
  cure: [
    'Set the field, embed the struct by value, or test the field before the use. The quick fixes allocate',
    'a pointer, or return early where it is nil. Where an interface is embedded only to satisfy the',
    'compiler, write the methods that are left, and remove it.',
  ],
};

export const NIL_EMBEDDED: Rule = {
  code: 'nil-embedded',
  severity: 'warning',
  summary: 'A member is reached through an embedded pointer or interface that is nil.',
  explanation: EXPLANATION,
  visit: {
    selector: examineSelector,
    compositeLit(literal, context): void | Promise<void> {
      const elements = isInTest(literal) ? [] : conditionalElements(context.checker, literal);
      if (elements.length === 0) return examineNewValues(literal, context);
      return examineElements(elements, context).then(() => examineNewValues(literal, context));
    },
    valueSpec: examineNewValues,
    call(call, context): void | Promise<void> {
      const { checker } = context;
      if (calledName(call) === 'new') return examineNewValues(call, context);
      if (call.parent?.kind === 'exprStmt' || isInTest(call)) return;
      if (makesElements(call)) return examineOrigins(newValueOrigins(checker, call), context);
      const isKept =
        call.callee.kind === 'selector' && (assignedTo(call) || call.parent?.kind === 'selector');
      return examineOrigins(
        [
          ...(isKept ? resultOrigins(checker, call) : []),
          ...genericResultOrigins(checker, call),
          ...nilArgumentOrigins(checker, call),
        ],
        context,
      );
    },
    async root(root, context): Promise<void> {
      if (root.content.kind === 'funcDecl' && !isInTest(root))
        await examineOrigins(await decodedOrigins(context, root), context);
    },
    binary(test, { checker, report }): void {
      const missing = useAfterTest(checker, test);
      if (!missing || isInTest(test) || isReportedAsCertain(checker, missing)) return;
      // Another condition on the way may hold only where the field is set.
      report({ ...guardFinding(checker, missing, []), lacksWitness: isInBranch(missing.use, test) });
    },
    funcDecl(func, context): void | Promise<void> {
      const { checker } = context;
      const embeds = (variable: Ident): boolean =>
        embeddingRoot(checker, typeOfVariable(checker, variable, undefined)) !== undefined;
      if (!isInTest(func) && subjectsOf(func).some(({ variable }) => embeds(variable)))
        return examineFunction(func, context);
    },
    typeSpec(spec, context): void | Promise<void> {
      const subject = unparen(spec.type).kind === 'structType' && declaredStructAt(context.checker, spec);
      const fields = subject ? nilablePaths(context.checker, subject.type, 1).flat() : [];
      if (fields.length > 0 && !spec.isAlias && !isInTest(spec)) return examineFields(spec, fields, context);
    },
  },
};

function examineSelector(selector: Selector, { checker, report }: RuleContext): void {
  const lookup = embeddingAccess(checker, selector)?.lookup;
  if (lookup?.kind !== 'found') return;
  const { path, member } = lookup.selection;
  const cleared = useAfterClearing(checker, selector, lookup.selection);
  if (cleared) report(clearedFinding(cleared));
  if (![...path, member].some((step) => step.kind === 'field' && step.embedded && canBeNil(checker, step)))
    return;
  for (const panic of certainPanicsAround(checker, selector))
    if (panic.chain.selectors[panic.hop.length - 1] === selector) report(certainPanicFinding(checker, panic));
}

function examineNewValues(node: Node, context: RuleContext): void | Promise<void> {
  const { checker } = context;
  const origins = newValuesAt(checker, node).flatMap((expr) => newValueOrigins(checker, expr));
  if (origins.length > 0 && !isInTest(node)) return examineOrigins(origins, context);
}

function examineOrigins(origins: readonly NilOrigin[], context: RuleContext): void | Promise<void> {
  const { checker } = context;
  const examine = async (): Promise<void> => {
    const filled = new Set<Expr>();
    for (const origin of origins) {
      // One document can hold many kinds of elements, and one finding on its variable speaks for all.
      const isElement = origin.holder.container?.includes('element') && origin.expr.kind === 'ident';
      if (isElement && filled.has(origin.expr)) continue;
      const { witness } = await searchFrom(context, origin);
      if (!witness || hasCertainPanic(checker, origin)) continue;
      // A fake knows its input.
      if ('decoder' in witness && witness.decoder && servesTests(checker, origin.expr)) continue;
      if (witness.kind === 'use' && isReportedAsCertain(checker, witness.panic)) continue;
      if (witness.kind === 'interface' && (await isReportedAtField(context, origin))) continue;
      if (isElement) filled.add(origin.expr);
      await reportOrigin(context, origin, witness);
    }
  };
  if (origins.length > 0) return examine();
}

async function examineElements(elements: readonly ConditionalElement[], context: RuleContext): Promise<void> {
  for (const { origin, setting } of elements) {
    const witness = await conditionalWitness(context, await settingOfElement(context, origin, setting));
    if (witness) await reportOrigin(context, origin, witness);
  }
}

async function reportOrigin(context: RuleContext, origin: NilOrigin, witness: NilWitness): Promise<void> {
  const lacksWitness = !(await isStrongWitness(context, origin, witness));
  context.report({ ...originFinding(context.checker, origin, witness), lacksWitness });
}

async function examineFunction(func: FuncDecl, context: RuleContext): Promise<void> {
  const { checker, report } = context;
  for (const missing of await usesWithoutGuard(context, func)) {
    const sources = await nilSourcesOf(context, missing);
    if (missing.agreeing.length + sources.length === 0) continue;
    const lacksWitness = !(await isStrongGuard(context, missing, sources));
    report({ ...guardFinding(checker, missing, sources), lacksWitness });
  }
  for (const closed of closedValues(checker, func)) report(closedFinding(closed));
}

async function examineFields(spec: TypeSpec, fields: readonly Field[], context: RuleContext): Promise<void> {
  for (const field of fields) {
    const unset = await unsetField(context, spec, field);
    if (unset) context.report(unsetFinding(context.checker, spec, unset));
  }
}

function isReportedAsCertain(checker: Checker, { use }: { readonly use: Expr }): boolean {
  return certainPanicsAround(checker, use).some(({ chain }) => encloses(chain.expr, use));
}
