import type { DeclaredMethod } from '../analysis/overrides/method-sets';
import { isDeclared, methodNamed } from '../analysis/overrides/method-sets';
import type { DeclaredStruct } from '../analysis/struct-types';
import { declaredStructAt, embedsAnything, isShallow } from '../analysis/struct-types';
import { resolveType } from '../semantics/types/type-expressions';
import { dereference } from '../semantics/types/types';
import type { Rule, RuleContext } from './rule';

/** A visitor that calls `examine` for each method of a struct that embeds something. */
export function visitMethods(
  examine: (subject: DeclaredStruct, method: DeclaredMethod, context: RuleContext) => Promise<void>,
): Rule['visit'] {
  return {
    funcDecl({ receiver, name }, context): void | Promise<void> {
      const { checker } = context;
      const type = receiver && dereference(resolveType(checker, receiver.type));
      const spec = type?.kind === 'named' ? type.symbol.spec : undefined;
      const subject = spec && declaredStructAt(checker, spec);
      if (!subject || !embedsAnything(subject.struct) || !isShallow(checker, subject.type)) return;
      const method = methodNamed(checker, subject.type, name.name, checker.packageOf(name))?.member;
      if (isDeclared(method) && method.declaration.name === name) return examine(subject, method, context);
    },
  };
}
