// `type U T` keeps the fields of `T` and not its methods, so what `T` overrides comes back.

import type { FileContext } from '../../analysis/analysis';
import { encodedArgumentsIn } from '../../analysis/encoders/uses/encoded-arguments';
import { methodNamesOf } from '../../analysis/facts/summary';
import { isInTest } from '../../analysis/in-test';
import { conversionTarget } from '../../analysis/overrides/method-uses';
import type { Bypass, ShedMethods } from '../../analysis/overrides/shed-methods';
import { shedMethodsOf } from '../../analysis/overrides/shed-methods';
import type { DeclaredStruct } from '../../analysis/struct-types';
import { declaredStructAt, embedsAnything, isShallow } from '../../analysis/struct-types';
import type { Span } from '../../base/span';
import type { Action } from '../../edits/action';
import { Refusal } from '../../edits/refusal';
import type { NewMethod } from '../../refactorings/methods/new-methods';
import { addToWrapper } from '../../refactorings/wrappers/wrapper-methods';
import type { Checker } from '../../semantics/checker';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { embeddingAccess } from '../../semantics/expressions/embedding-root';
import { isInMethodSet } from '../../semantics/members/lookup';
import { declaredType } from '../../semantics/types/declared-types';
import { typeNameText } from '../../semantics/types/type-text';
import type { Named, Type } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { Node } from '../../syntax/ast';
import { fileOf, withOperator } from '../../syntax/walk';
import { declarationsOf, listText, membersText } from '../messages';
import type { Finding, Rule, RuleContext, RuleExplanation } from '../rule';
import { visitStructs } from '../struct-visitor';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Account struct{ cents int }

func (a *Account) Withdraw(cents int) { a.cents -= cents }

type Guarded struct{ Account }

func (g *Guarded) Withdraw(cents int) { g.Account.Withdraw(min(cents, g.cents)) }

type Savings Guarded

func main() {
	var savings Savings
	savings.Withdraw(30)
	fmt.Println(savings.cents)
}
`,
  problem: [
    '`Savings` has the fields of `Guarded` and none of its methods, so the call reaches',
    '`Account.Withdraw`:',
  ],
  output: `-30
`,
  findings: [
    'main.go:13:6: Savings loses Guarded.Withdraw, and silently gets the promoted Account.Withdraw instead (bypassed-override)',
  ],
  details: [
    'Where `U` is declared in a generated file or a dependency, the finding stands on each use that runs',
    'the promoted method: a call, a literal that is put into an interface, or the call that encodes it.',
    '',
    '**Silent** where `U` declares the method itself; where the two signatures differ, as then a call',
    'does not compile; and where `U` sheds the methods on purpose: it is declared in a marshaler or a',
    'method of `T`, or the lost method or a marshaler of `T` uses it. Where the methods of `U` convert',
    'to `T`, its author knows the difference, so only what others call counts: the exported methods of',
    'an exported `U`, and those by which encoders and `fmt` render it.',
  ],
  cure: ['Embed the type (`type Savings struct{ Guarded }`), or forward the methods, as the quick fix does.'],
};

export const BYPASSED_OVERRIDE: Rule = {
  code: 'bypassed-override',
  severity: 'warning',
  summary: "`type U T` loses a method of `T`, and gets the embedded type's method of that name.",
  explanation: EXPLANATION,
  visit: {
    ...visitStructs((subject, context) => {
      const shed = shedMethodsOf(context.checker, subject);
      if (!shed) return;
      context.report({
        ...describe(context.checker, subject, shed.base, shed.bypasses),
        span: subject.span,
        fixes: () => forwardToBase(context, subject, shed),
      });
    }),
    async root(root, context): Promise<void> {
      if (root.content.kind === 'typeSpec' || isInTest(root)) return;
      const reported = new Set<Node>();
      for (const { syntax, origin, encoder, direction, isInlined } of await encodedArgumentsIn(
        context,
        root,
      )) {
        if (syntax.kind !== 'typeSpec' || isInlined || reported.has(syntax)) continue;
        const names = (direction === 'decode' ? encoder.unmarshalers : encoder.marshalers).map(
          ({ name }) => name,
        );
        if (reportAtUse(context, declaredType(context.checker, syntax), origin.node, names))
          reported.add(syntax);
      }
    },
    selector(selector, context): void {
      const access = embeddingAccess(context.checker, selector);
      if (access?.lookup.kind === 'found' && access.lookup.selection.path.length > 0)
        reportAtUse(context, access.receiver, selector.member, [selector.member.name]);
    },
    compositeLit(literal, context): void {
      const { checker } = context;
      const type = literalBase(checker, literal);
      if (!uncheckedDerivedStruct(checker, type)) return;
      const node = withOperator(literal);
      const target = conversionTarget({ ...context, node });
      reportAtUse(context, type, literal, target ? methodNamesOf(checker, target) : []);
    },
  },
};

function describe(
  checker: Checker,
  { name, syntax }: DeclaredStruct,
  base: Named,
  bypasses: readonly Bypass[],
): Pick<Finding, 'message' | 'related'> {
  const baseName = typeNameText(base.symbol, checker.packageOf(syntax));
  const gained = bypasses.map((each) => each.gained);
  const lost = bypasses.map((each) => ({ path: [], member: each.lost }));
  return {
    message: `${name} loses ${listText(lost.map(({ member }) => `${baseName}.${member.name}`))}, and silently gets the promoted ${membersText(gained)} instead`,
    related: [...declarationsOf(lost, `of ${baseName} is lost`), ...declarationsOf(gained, 'runs instead')],
  };
}

/** A type of a generated file or a dependency, whose declaration gets no findings. */
function uncheckedDerivedStruct(checker: Checker, held: Type): DeclaredStruct | undefined {
  const type = dereference(held);
  const spec = type.kind === 'named' ? type.symbol.spec : undefined;
  if (!spec || spec.type.kind === 'structType') return undefined;
  if (!fileOf(spec).header.generated && checker.packageOf(spec).origin === 'workspace') return undefined;
  const subject = declaredStructAt(checker, spec);
  return subject && embedsAnything(subject.struct) && isShallow(checker, type) ? subject : undefined;
}

/** `names` are the methods that the use can run. Tells whether there was a finding. */
function reportAtUse(context: RuleContext, type: Type, use: Span, names: readonly string[]): boolean {
  const { checker } = context;
  const subject = uncheckedDerivedStruct(checker, type);
  const shed = subject && shedMethodsOf(checker, subject);
  const bypasses = shed?.bypasses.filter(({ lost }) => names.includes(lost.name)) ?? [];
  if (!subject || !shed || bypasses.length === 0) return false;
  const { message, related } = describe(checker, subject, shed.base, bypasses);
  const declaration = { ...subject.span, file: fileOf(subject.syntax) };
  context.report({
    span: { start: use.start, end: use.end },
    message: `${message}. Use ${typeNameText(shed.base.symbol, checker.program.packageOf(context.file))} in its place`,
    related: [{ place: declaration, message: `${subject.name} is defined here` }, ...related],
  });
  return true;
}

function forwardToBase(
  context: FileContext,
  subject: DeclaredStruct,
  { base, bypasses }: ShedMethods,
): Promise<Action[]> {
  const { type } = subject;
  const methods = bypasses.map(({ lost, gained }): NewMethod => {
    const signature = lost.type();
    // A declared name is kept unless it might hide one that the conversion needs.
    const needsOneName =
      base.args.length === 0 && base.symbol.package === context.checker.program.packageOf(context.file);
    const keepsNames =
      needsOneName && signature.params.every(({ name }) => !['', '_', base.symbol.name].includes(name));
    const names = signature.params.map(({ name }, index) => (keepsNames ? name : `arg${index + 1}`));
    // A value must keep every method that it has.
    const isPointer = !isInMethodSet(type, gained);
    return {
      name: lost.name,
      isPointer,
      names,
      write({ self, printer }): { signature: string; body: string } {
        if (!isPointer && lost.pointerReceiver)
          throw new Refusal(`${lost.name} has a pointer receiver, and would work on a copy`);
        const converted = isPointer ? `(*${printer.type(base)})(${self})` : `${printer.type(base)}(${self})`;
        const call = `${converted}.${lost.name}(${names.join(', ')}${signature.variadic ? '...' : ''})`;
        return {
          signature: printer.signature(signature, names),
          body: signature.results.length > 0 ? `return ${call}` : call,
        };
      },
    };
  });
  const title = `Forward ${listText(methods.map(({ name }) => name))} to ${base.symbol.name}`;
  return addToWrapper(context, subject, title, methods);
}
