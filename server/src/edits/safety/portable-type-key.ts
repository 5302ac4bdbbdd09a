import type { Checker } from '../../semantics/checker';
import { namesIn } from '../../semantics/scopes';
import { typeSymbolId } from '../../semantics/symbol-id';
import { tagOf } from '../../semantics/types/identity';
import { interfaceMethods } from '../../semantics/types/type-sets';
import type { Type, TypeParam, Variable } from '../../semantics/types/types';
import { qualifiedName } from '../../semantics/types/types';
import { canonicalName } from '../../semantics/types/universe';
import { enclosing } from '../../syntax/walk';

/** Aliases can double a type at every level. */
const DEEPEST_LEVEL = 8;

/** A text that is equal for equal types of different builds or revisions. An unknown part reads `?`. */
export function portableTypeKey(checker: Checker, type: Type, depth = 0): string {
  if (depth > DEEPEST_LEVEL) return '…';
  const keyOf = (part: Type): string => portableTypeKey(checker, part, depth + 1);
  const list = (variables: readonly Variable[]): string =>
    variables.map((variable) => keyOf(variable.type())).join(', ');
  switch (type.kind) {
    case 'basic':
      return canonicalName(type);
    case 'named':
      return typeSymbolId(type.symbol) + (type.args.length > 0 ? `[${type.args.map(keyOf).join(', ')}]` : '');
    case 'pointer':
      return `*${keyOf(type.element)}`;
    case 'slice':
      return `[]${keyOf(type.element)}`;
    case 'array':
      return `[${type.length() ?? '?'}]${keyOf(type.element)}`;
    case 'map':
      return `map[${keyOf(type.key)}]${keyOf(type.element)}`;
    case 'chan':
      return `chan ${type.direction} ${keyOf(type.element)}`;
    case 'signature':
      return `func(${list(type.params)}${type.variadic ? '...' : ''}) (${list(type.results)})`;
    case 'struct': {
      const fields = type.fields.map(
        (field) => `${field.embedded ? '' : qualifiedName(field)} ${keyOf(field.type())} ${tagOf(field)}`,
      );
      return `struct{${fields.join('; ')}}`;
    }
    case 'interface': {
      const methods = [...interfaceMethods(checker, type).byName].map(
        ([name, [method]]) => `${name} ${keyOf(method.type())}`,
      );
      return `interface{${methods.sort().join('; ')}}`;
    }
    case 'union':
      return type.terms.map((term) => (term.tilde ? '~' : '') + keyOf(term.type)).join(' | ');
    case 'typeParam':
      return `$${positionOf(type)}`;
    case 'tuple':
      return `(${list(type.items)})`;
    case 'unknown':
      return '?';
  }
}

/** Renaming a type parameter changes no type. */
function positionOf({ identifier }: TypeParam): string {
  const { parent } = identifier;
  if (parent?.kind === 'index') return `${parent.indices.indexOf(identifier)}`;
  const owner = enclosing(identifier, 'typeSpec', 'funcDecl');
  return `${owner?.kind === 'funcDecl' ? 'f' : ''}${namesIn(owner?.typeParams ?? []).indexOf(identifier)}`;
}
