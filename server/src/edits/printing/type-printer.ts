// Types as source code. `typeText` is for people; this is for the compiler.

import { entityOf, packageMember, resolveName } from '../../semantics/names';
import { declaredType, typeNameOf, underlying } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import type { ArrayOf } from '../../semantics/types/types';
import {
  type Field,
  type Instance,
  isAccessible,
  isExported,
  type Member,
  type Signature,
  type Type,
  type TypeName,
  type Variable,
} from '../../semantics/types/types';
import type { Expr, Ident, Node } from '../../syntax/ast';
import { isUnresolved } from '../../workspace/program';
import { alignCells, indentAt, lineEndOf } from '../format/source-text';
import type { Imports } from '../imports/imports';
import { attempt, Refusal } from '../refusal';
import { isPortableConstant, respelled } from './constant-expressions';

const GENERICS_VERSION = 18;

/** Instantiation can double a type's text at every level. */
const LONGEST_TYPE = 10_000;

export interface PrinterOptions {
  /** Type parameters that the new code itself declares, with the names that it gives them. */
  readonly typeParams?: ReadonlyMap<Ident, string>;
  /** The indentation of the line, for a type that takes several. By default, that of `at`. */
  readonly indent?: string;
}

/**
 * Writes types as they must be written at one place: at a node, or at the top level for a `Root`.
 * The imports that they need gather in `imports`. Every method may throw a `Refusal`.
 */
export class TypePrinter {
  private readonly declared: ReadonlySet<string>;
  /** Without these, aliases within aliases would each be tried both ways at every level. */
  private readonly refused: Map<Type, Refusal> = new Map();

  constructor(
    private readonly imports: Imports,
    private readonly at: Node,
    private readonly options: PrinterOptions = {},
  ) {
    this.declared = new Set(options.typeParams?.values());
  }

  type(type: Type): string {
    if (this.refused.has(type)) throw this.refused.get(type);
    const alias = 'alias' in type ? type.alias : undefined;
    const byAlias = alias && this.tryTo(() => this.instance(alias));
    if (typeof byAlias === 'string') return byAlias;
    const text = this.tryTo(() => this.unaliased(type));
    if (typeof text === 'string') return text;
    this.refused.set(type, byAlias ?? text);
    throw byAlias ?? text;
  }

  /** `(a int, b ...string) error`. The parameters bear `names`, or none. */
  signature({ params, results, variadic }: Signature, names: readonly string[] = []): string {
    const list = (variables: readonly Variable[], prefix: (index: number) => string): string =>
      variables.map((variable, index) => prefix(index) + this.type(variable.type())).join(', ');
    const paramText = list(
      params,
      (index) =>
        (names[index] ? `${names[index]} ` : '') + (variadic && index === params.length - 1 ? '...' : ''),
    );
    const resultText = list(results, () => '');
    return `(${paramText})${results.length > 1 ? ` (${resultText})` : resultText && ` ${resultText}`}`;
  }

  /** A name of the universe, such as `nil` or `new`, provided that nothing hides it here. */
  predeclared(name: string): string {
    const entity = resolveName(this.imports.checker, name, this.at);
    if (entity?.kind !== 'predeclared' || this.declared.has(name)) throw hiddenName(name);
    return name;
  }

  zeroValue(type: Type): string {
    const inner = underlying(this.imports.checker, type);
    if (inner.kind === 'struct' || inner.kind === 'array') return `${this.type(type)}{}`;
    if (inner.kind === 'typeParam' || inner.kind === 'unknown')
      return `*${this.predeclared('new')}(${this.type(type)})`;
    if (inner.kind !== 'basic' || inner.name === 'unsafe.Pointer') return this.predeclared('nil');
    return inner.name === 'string' ? '""' : inner.name === 'bool' ? this.predeclared('false') : '0';
  }

  private tryTo(work: () => string): string | Refusal {
    return attempt(() =>
      this.imports.allOrNothing(() => {
        const text = this.imports.checker.nested(work);
        if (text.length > LONGEST_TYPE) throw new Refusal('a type is too long to write out');
        return text;
      }),
    );
  }

  private unaliased(type: Type): string {
    switch (type.kind) {
      case 'basic':
        return type.name === 'unsafe.Pointer'
          ? this.imports.qualify('unsafe', 'Pointer', this.at, this.declared)
          : this.predeclared(type.name);
      case 'named': {
        const text = this.tryTo(() => this.instance(type));
        if (typeof text === 'string') return text;
        const alias = this.importedAlias(type, type.symbol.name);
        if (alias) return this.instance({ symbol: alias, args: [] });
        throw text;
      }
      case 'pointer':
        return `*${this.type(type.element)}`;
      case 'slice':
        return `[]${this.type(type.element)}`;
      case 'array':
        return `[${this.arrayLength(type)}]${this.type(type.element)}`;
      case 'map':
        return `map[${this.type(type.key)}]${this.type(type.element)}`;
      case 'chan': {
        const element = this.type(type.element);
        const keyword = { both: 'chan', send: 'chan<-', receive: '<-chan' }[type.direction];
        return type.direction === 'both' && element.startsWith('<-')
          ? `chan (${element})`
          : `${keyword} ${element}`;
      }
      case 'signature':
        return `func${this.signature(type)}`;
      case 'struct':
        if (type.unresolved) throw new Refusal(type.unresolved.missing);
        return this.braced('struct', (inner) => type.fields.map((field) => inner.fieldCells(field)));
      case 'interface':
        if (type.unresolved) throw new Refusal(type.unresolved.missing);
        return this.braced('interface', (inner) =>
          type.elements.map((element) => [
            element.kind === 'method'
              ? inner.memberName(element) + inner.signature(element.type())
              : inner.type(element.type()),
          ]),
        );
      case 'union':
        return type.terms.map((term) => (term.tilde ? '~' : '') + this.type(term.type)).join(' | ');
      case 'typeParam':
        return this.options.typeParams?.get(type.identifier) ?? this.typeParam(type.identifier);
      case 'tuple':
        throw new Refusal('several values have no one type');
      case 'unknown':
        throw new Refusal(type.unresolved.missing);
    }
  }

  /** Constants stay names, since their values may differ between builds. */
  private arrayLength({ length, lengthSyntax }: ArrayOf): string {
    const { checker } = this.imports;
    const written = lengthSyntax && this.tryTo(() => respelled(lengthSyntax, (name) => this.reference(name)));
    if (typeof written === 'string') return written;
    const isPortable = !lengthSyntax || isPortableConstant(checker, lengthSyntax);
    if (isPortable && length() !== undefined) return `${length()}`;
    throw written ?? new Refusal('the length of an array is not known');
  }

  /** A name in a constant expression that stands elsewhere. */
  private reference(written: Expr): string {
    const { checker, file } = this.imports;
    const entity = entityOf(checker, written);
    if (entity?.kind === 'typeName') return this.typeName(typeNameOf(checker, entity.spec));
    if (entity?.kind === 'predeclared')
      return entity.name.startsWith('unsafe.')
        ? this.imports.qualify('unsafe', entity.name.slice('unsafe.'.length), this.at, this.declared)
        : this.predeclared(entity.name);
    if (entity?.kind !== 'constant' && entity?.kind !== 'variable')
      throw new Refusal('the length of an array cannot be written here');
    const { identifier } = entity;
    const { name } = identifier;
    const pkg = checker.packageOf(identifier);
    if (pkg !== checker.program.packageOf(file)) {
      if (isExported(name) && identifier.parent?.parent?.kind === 'root')
        return this.imports.qualify(pkg, name, this.at, this.declared);
      throw new Refusal(`${pkg.name}.${name} is not exported, and may differ between builds`);
    }
    const here = resolveName(checker, name, this.at);
    if (here && 'identifier' in here && here.identifier === identifier && !this.declared.has(name))
      return name;
    throw hiddenName(name);
  }

  private instance({ symbol, args }: Instance): string {
    const { checker, file } = this.imports;
    const needsGenerics = args.length > 0 || (!symbol.spec && symbol.name !== 'error');
    if (needsGenerics && checker.program.languageVersion(file) < GENERICS_VERSION)
      throw new Refusal(`writing ${symbol.name} needs Go 1.${GENERICS_VERSION}`);
    return (
      this.typeName(symbol) + (args.length > 0 ? `[${args.map((arg) => this.type(arg)).join(', ')}]` : '')
    );
  }

  private typeName({ name, package: pkg, spec }: TypeName): string {
    const { checker, file } = this.imports;
    if (!pkg || !spec) return this.predeclared(name);
    const isLocal = spec.parent?.kind !== 'root';
    if (pkg !== checker.program.packageOf(file)) {
      if (isLocal || !isExported(name)) throw new Refusal(`${pkg.name}.${name} is not exported`);
      return this.imports.qualify(pkg, name, this.at, this.declared);
    }
    const entity = resolveName(checker, name, this.at);
    if (entity?.kind === 'typeName' && entity.spec === spec && !this.declared.has(name)) return name;
    throw entity?.kind === 'unknown' ? new Refusal(entity.unresolved.missing) : hiddenName(name);
  }

  private typeParam(identifier: Ident): string {
    const entity = resolveName(this.imports.checker, identifier.name, this.at);
    if (entity?.kind === 'typeParam' && entity.identifier === identifier) return identifier.name;
    throw hiddenName(identifier.name);
  }

  /** A package often passes on a type of its `internal` folder under the same name. */
  private importedAlias(type: Type, name: string): TypeName | undefined {
    const { checker, file } = this.imports;
    for (const { path } of isExported(name) ? file.header.imports : []) {
      const pkg = checker.program.resolveImport(file, path);
      const entity = isUnresolved(pkg) ? undefined : packageMember(pkg, name);
      const alias = entity?.kind === 'typeName' ? declaredType(checker, entity.spec) : undefined;
      if (alias?.kind === 'named' && alias.alias && identical(checker, alias, type))
        return alias.alias.symbol;
    }
    return undefined;
  }

  private memberName(member: Member): string {
    const { checker, file } = this.imports;
    if (isAccessible(member, checker.program.packageOf(file))) return member.name;
    throw new Refusal(
      `a type has the unexported ${member.kind} ${member.name} of package ${member.package?.name}`,
    );
  }

  private fieldCells(field: Field): string[] {
    const name = this.memberName(field);
    const type = this.type(field.type());
    if (field.embedded && /^\*?(?:[^.[]+\.)?([^.[]+)/.exec(type)?.[1] !== name) throw hiddenName(name);
    const { tag } = field.declaration;
    return [...(field.embedded ? [] : [name]), type, ...(tag ? [tag.text] : [])];
  }

  /** gofmt keeps only one short member without a tag on the line of its braces. */
  private braced(keyword: string, rowsOf: (inner: TypePrinter) => string[][]): string {
    const { file } = this.imports;
    const indent = this.options.indent ?? indentAt(file, this.at.start);
    const rows = rowsOf(new TypePrinter(this.imports, this.at, { ...this.options, indent: `${indent}\t` }));
    const lines = alignCells(rows);
    if (lines.length === 0) return `${keyword}{}`;
    if (lines.length === 1 && /^[^\n"`]{1,30}$/.test(`${lines[0]}`)) return `${keyword}{ ${lines[0]} }`;
    return [`${keyword} {`, ...lines.map((line) => `${indent}\t${line}`), `${indent}}`].join(lineEndOf(file));
  }
}

function hiddenName(name: string): Refusal {
  return new Refusal(`the name ${name} means something else here`);
}
