// Functions, and the methods that are declared with a receiver.

import { lazy, remember } from '../../base/collections';
import type { FuncDecl } from '../../syntax/ast';
import type { Package } from '../../workspace/program';
import type { Checker } from '../checker';
import { packageMember } from '../names';
import { splitReceiver } from '../scopes';
import { declaredType, typeParamOf, typeParamsOf } from '../types/declared-types';
import { Substitution } from '../types/substitution';
import { buildSignature, resolveType } from '../types/type-expressions';
import { dereference, type Method, type Named, type Signature } from '../types/types';

export function signatureOf(checker: Checker, declaration: FuncDecl): Signature {
  return remember(checker.signatures, declaration, () => ({
    ...buildSignature(checker, declaration.type),
    typeParams: typeParamsOf(checker, declaration.typeParams),
  }));
}

/**
 * The methods declared on a type, or only those called `name`, which spares parsing the others.
 * `undefined` stands for one whose signature has a syntax error.
 */
export function declaredMethods(checker: Checker, type: Named, name?: string): (Method | undefined)[] {
  const { package: pkg, spec } = type.symbol;
  if (!pkg || spec?.parent?.kind !== 'root') return [];
  const declarations = [...pkg.methodsOf(type.symbol.name, name)];
  for (const alias of pkg.aliasedReceivers) {
    const aliased = pkg.methodsOf(alias, name);
    if (aliased.length > 0 && isAliasOf(checker, pkg, alias, type)) declarations.push(...aliased);
  }
  return declarations.map((declaration) => {
    const { content } = declaration.file.parse(declaration);
    return content.kind === 'funcDecl' ? buildMethod(checker, type, content) : undefined;
  });
}

function isAliasOf(checker: Checker, pkg: Package, alias: string, type: Named): boolean {
  const entity = packageMember(pkg, alias);
  const target = entity?.kind === 'typeName' ? dereference(declaredType(checker, entity.spec)) : undefined;
  return target?.kind === 'named' && target.symbol === type.symbol;
}

function buildMethod(checker: Checker, type: Named, declaration: FuncDecl): Method | undefined {
  const { receiver } = declaration;
  if (!receiver) return undefined;
  return {
    kind: 'method',
    name: declaration.name.name,
    package: type.symbol.package,
    declaration,
    // An alias can hide the star.
    pointerReceiver: resolveType(checker, receiver.type).kind === 'pointer',
    type: lazy(() => {
      const generic = signatureOf(checker, declaration);
      if (type.args.length === 0) return generic;
      const params = splitReceiver(receiver).typeParams.map((name) => typeParamOf(checker, name));
      return Substitution.of(params, type.args).applyToSignature(generic);
    }),
  };
}
