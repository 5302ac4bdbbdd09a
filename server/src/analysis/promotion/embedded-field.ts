// One embedded field as every build sees it, and the members that it promotes.

import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { embeddingRoot } from '../../semantics/expressions/embedding-root';
import { embeddingKey, embeddingLevels } from '../../semantics/members/embedding';
import { ownMembers } from '../../semantics/members/lookup';
import { packageMember } from '../../semantics/names';
import type { SymbolId } from '../../semantics/symbol-id';
import { memberSymbolId } from '../../semantics/symbol-id';
import { declaredType } from '../../semantics/types/declared-types';
import { embeddedName, resolveType } from '../../semantics/types/type-expressions';
import type { Field, Member, Type, TypeName } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { FieldDecl, StructType, TypeSpec } from '../../syntax/ast';
import { enclosing, fileOf, nodeAt, specOf } from '../../syntax/walk';
import { isUnresolved } from '../../workspace/program';
import type { Analysis, FileContext } from '../analysis';

export class EmbeddedField {
  readonly name: string;
  /** The struct in which it is written. */
  readonly struct: StructType;
  /** Absent in an unnamed struct. */
  readonly spec: TypeSpec | undefined;
  private readonly id: SymbolId;
  private readonly isSameField: Map<FieldDecl, boolean> = new Map();
  private readonly typesWithField: Map<Checker, Map<Type | number, boolean>> = new Map();

  private constructor(
    readonly context: FileContext,
    readonly field: Field,
    struct: StructType,
  ) {
    this.name = field.name;
    this.struct = struct;
    this.spec = specOf(struct);
    this.id = memberSymbolId(context.checker, field);
  }

  /** Nothing for a field that has a name. */
  static of(context: FileContext, declaration: FieldDecl): EmbeddedField | undefined {
    const { parent } = declaration;
    if (declaration.names.length > 0 || parent?.kind !== 'structType') return undefined;
    const struct = resolveType(context.checker, parent);
    const field =
      struct.kind === 'struct' ? struct.fields.find((each) => each.declaration === declaration) : undefined;
    return field && new EmbeddedField(context, field, parent);
  }

  /** The field whose name is at the offset: `T` in `*pkg.T[int]`. */
  static at(context: FileContext, offset: number): EmbeddedField | undefined {
    const node = nodeAt(context.file, offset);
    const declaration = node && enclosing(node, 'fieldDecl');
    return declaration && embeddedName(declaration.type) === node
      ? EmbeddedField.of(context, declaration)
      : undefined;
  }

  /** A field of any build, in the one that answers for its file. Nothing for a field that has a name. */
  static declaring(analysis: Analysis, { identifier }: Field): EmbeddedField | undefined {
    const context = analysis.load(fileOf(identifier).path);
    return isUnresolved(context) ? undefined : EmbeddedField.at(context, identifier.start);
  }

  /** The type that has the field. */
  get holder(): Type {
    const { checker } = this.context;
    return this.spec ? declaredType(checker, this.spec) : resolveType(checker, this.struct);
  }

  get holderName(): string {
    return this.spec?.name.name ?? 'the struct';
  }

  /** Also true of its counterpart in another build, but not of that in another version of the module. */
  is(checker: Checker, member: Member): boolean {
    if (member.kind !== 'field' || !member.embedded || member.name !== this.name) return false;
    return remember(
      this.isSameField,
      member.declaration,
      () =>
        member.package.identity === this.field.package.identity &&
        memberSymbolId(checker, member) === this.id,
    );
  }

  liesOn(checker: Checker, path: readonly Member[]): boolean {
    return path.some((step) => this.is(checker, step));
  }

  /** Whether a type, or the one that it points to, has the field, directly or through what it embeds. */
  isIn(checker: Checker, type: Type): boolean {
    const root = embeddingRoot(checker, type);
    if (!root) return false;
    const known = remember(this.typesWithField, checker, () => new Map<Type | number, boolean>());
    return remember(known, embeddingKey(checker, root), () => {
      for (const { embeddings, repeats } of embeddingLevels(checker, root)) {
        const routes = [...embeddings.flatMap((each) => each.routes), ...repeats];
        if (routes.some(({ field }) => this.is(checker, field))) return true;
      }
      return false;
    });
  }
}

/** The fields and methods of a type and of all that it embeds, whether or not they are hidden. */
export function* membersBelow(checker: Checker, type: Type): Generator<Member> {
  for (const { embeddings } of embeddingLevels(checker, dereference(type))) {
    for (const each of embeddings)
      for (const { member } of ownMembers(checker, each.type).members) yield member;
  }
}

/** The names that an embedded type may promote, in any build. */
export function promotedNames({ analysis, checker }: FileContext, type: Type): Set<string> {
  const names = new Set<string>();
  const seen = new Set<string>();
  const addVariants = ({ name, package: pkg, spec }: TypeName): void => {
    if (!pkg || spec?.parent?.kind !== 'root' || seen.has(`${pkg.identity} ${name}`)) return;
    seen.add(`${pkg.identity} ${name}`);
    const taken = new Set(pkg.files);
    for (const file of pkg.filesOfAllBuilds.filter((each) => !taken.has(each) && each.text.includes(name))) {
      for (const declaration of file.declarations) {
        if (declaration.receiver === name) for (const each of declaration.names) names.add(each);
        const isTwin = declaration.names[0] === name && ['type', 'alias'].includes(declaration.kind);
        const other = isTwin ? analysis.load(file.path) : undefined;
        if (!other || isUnresolved(other)) continue;
        const entity = packageMember(other.checker.program.packageOf(other.file), name, other.file);
        if (entity?.kind === 'typeName') add(other.checker, declaredType(other.checker, entity.spec));
      }
    }
  };
  const add = (build: Checker, root: Type): void => {
    for (const { name } of membersBelow(build, root)) names.add(name);
    for (const { embeddings } of embeddingLevels(build, dereference(root))) {
      for (const { type: each } of embeddings) {
        if ('alias' in each && each.alias) addVariants(each.alias.symbol);
        if (each.kind === 'named') addVariants(each.symbol);
      }
    }
  };
  add(checker, type);
  names.delete('_');
  return names;
}
