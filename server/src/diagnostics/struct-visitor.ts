import type { DeclaredStruct, StructDeclaration } from '../analysis/struct-types';
import { declaredStructAt, embedsAnything, isShallow, RENDERING_METHOD } from '../analysis/struct-types';
import type { Struct } from '../semantics/types/types';
import type { TypeSpec } from '../syntax/ast';
import { enclosing, specOf, unparen } from '../syntax/walk';
import type { Rule, RuleContext } from './rule';

/** Visitors that call `examine` for each struct type whose fields pass the cheap test. */
export function visitStructs(
  examine: (subject: DeclaredStruct, context: RuleContext) => void | Promise<void>,
  isWorthALook: (struct: Struct) => boolean = embedsAnything,
): Rule['visit'] {
  const visit = (syntax: StructDeclaration, context: RuleContext): void | Promise<void> => {
    const subject = declaredStructAt(context.checker, syntax);
    if (subject && isWorthALook(subject.struct) && isShallow(context.checker, subject.type))
      return examine(subject, context);
  };
  return {
    typeSpec(spec, context): void | Promise<void> {
      if (!spec.isAlias && !isPlainIdiom(spec)) return visit(spec, context);
    },
    structType(struct, context): void | Promise<void> {
      const spec = specOf(struct);
      if (struct.fields.length > 0 && (!spec || spec.isAlias)) return visit(struct, context);
    },
  };
}

function isPlainIdiom(spec: TypeSpec): boolean {
  const around = unparen(spec.type).kind === 'structType' ? undefined : enclosing(spec, 'funcDecl');
  return around !== undefined && RENDERING_METHOD.test(around.name.name);
}
