// Types as text for people to read.

import type { SourceFile } from '../../syntax/source-file';
import type { Package, Program } from '../../workspace/program';
import type { Instance, Signature, Type, TypeName, Variable } from './types';
import { isExported } from './types';

/** Deeper levels are cut off: nobody reads them, and instantiation can make them without end. */
const SHOWN_DEPTH = 5;

/** Gives the package's name as it is written before `typeName`, or the empty string where none is needed. */
export type Qualifier = (pkg: Package, typeName: string) => string;

/** Names each package as the file does. One that the file does not import goes by its own name. */
export function qualifierOf(program: Program, file: SourceFile): Qualifier {
  return (pkg: Package, typeName: string): string => {
    if (pkg === program.packageOf(file)) return '';
    // The first test spares loading the other imports. A vendored package's path may have a prefix.
    const spec = file.header.imports.find(
      ({ name, path }) =>
        name !== '_' && pkg.importPath.endsWith(path) && program.resolveImport(file, path) === pkg,
    );
    if (spec?.name === '.') return isExported(typeName) ? '' : pkg.name;
    return spec?.name ?? pkg.name;
  };
}

/** A declared name without type arguments. Given a package, the names of all others are qualified. */
export function typeNameText(
  { name, package: pkg }: TypeName,
  from: Package | Qualifier | undefined,
): string {
  const qualifier = pkg && (typeof from === 'function' ? from(pkg, name) : pkg !== from && pkg.name);
  return qualifier ? `${qualifier}.${name}` : name;
}

export function typeText(type: Type, from: Package | Qualifier | undefined, depth = 0): string {
  if (depth > SHOWN_DEPTH) return '…';
  const text = (part: Type): string => typeText(part, from, depth + 1);
  const instanceText = ({ symbol, args }: Instance): string =>
    typeNameText(symbol, from) + (args.length > 0 ? `[${args.map(text).join(', ')}]` : '');
  if ('alias' in type && type.alias) return instanceText(type.alias);
  switch (type.kind) {
    case 'basic':
      return type.name;
    case 'named':
      return instanceText(type);
    case 'pointer':
      return `*${text(type.element)}`;
    case 'slice':
      return `[]${text(type.element)}`;
    case 'array':
      return `[${type.length() ?? '?'}]${text(type.element)}`;
    case 'map':
      return `map[${text(type.key)}]${text(type.element)}`;
    case 'chan':
      return `${{ both: 'chan', send: 'chan<-', receive: '<-chan' }[type.direction]} ${text(type.element)}`;
    case 'signature':
      return `func${signatureText(type, text)}`;
    case 'struct':
      return type.fields.length > 0 ? 'struct{...}' : 'struct{}';
    case 'interface':
      return type.elements.length > 0 ? 'interface{...}' : 'interface{}';
    case 'union':
      return type.terms.map((term) => (term.tilde ? '~' : '') + text(term.type)).join(' | ');
    case 'typeParam':
      return type.identifier.name;
    case 'tuple':
      return `(${type.items.map((item) => text(item.type())).join(', ')})`;
    case 'unknown':
      return '?';
  }
}

function signatureText({ params, results, variadic }: Signature, text: (part: Type) => string): string {
  const list = (variables: readonly Variable[], dotsAt: number): string =>
    variables.map((variable, index) => (index === dotsAt ? '...' : '') + text(variable.type())).join(', ');
  const resultText =
    results.length > 1 ? ` (${list(results, -1)})` : results.length ? ` ${list(results, -1)}` : '';
  return `(${list(params, variadic ? params.length - 1 : -1)})${resultText}`;
}
