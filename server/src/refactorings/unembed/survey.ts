// All that the workspace does with the types that have the field, in every build.

import type { FileContext, NodeContext } from '../../analysis/analysis';
import type { TypeDeclaration } from '../../analysis/index/all-embedders';
import { offsetsOfWord } from '../../analysis/index/word-filter';
import type { Conversion } from '../../analysis/promotion/conversions';
import { conversionsAt } from '../../analysis/promotion/conversions';
import type { EmbeddedField } from '../../analysis/promotion/embedded-field';
import type { FieldSearch, MemberUse } from '../../analysis/promotion/field-search';
import { accessNamed, selectionOf, twinsOf, visitDeclarations } from '../../analysis/promotion/field-search';
import type { DeclarationContext } from '../../analysis/promotion/holders';
import { structDeclarationOf } from '../../analysis/struct-types';
import { remember } from '../../base/collections';
import { Refusal } from '../../edits/refusal';
import { lookupByName, memberName } from '../../edits/safety/member-table';
import type { TypeInBuild } from '../../edits/safety/type-builds';
import {
  buildsOfType,
  choiceKey,
  counterpartOf,
  inUsualBuild,
  typeInBuild,
} from '../../edits/safety/type-builds';
import type { Checker } from '../../semantics/checker';
import { embeddingRoot } from '../../semantics/expressions/embedding-root';
import { declaredType, underlying } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import { interfaceMethods } from '../../semantics/types/type-sets';
import type { Field, Type } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import type { FieldDecl, Node, Root, TypeSpec } from '../../syntax/ast';
import { fileOf, specOf, textOf } from '../../syntax/walk';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { BuildChoice } from '../../workspace/program';
import { isUnresolved, unresolvedText } from '../../workspace/program';
import type { UnembedOptions } from './request';
import { PlacedRefusal } from './request';

export interface Survey {
  /** The selectors and keys that pass through the field, or name it. One that builds share may be listed for each. */
  readonly uses: MemberUse[];
  /** Those that select another member under a name whose meaning may change. */
  readonly otherUses: MemberUse[];
  /** To interfaces and constraints. */
  readonly conversions: (Conversion & FileContext)[];
  /** The named fields with a tag whose type has the embedded one. */
  readonly containers: NodeContext<FieldDecl>[];
  /** Where such a value lies within another that an encoder may walk: in an exported field, or as an element in an interface. */
  readonly wrappings: Node[];
  /** The exported types that have the field. */
  readonly exported: NodeContext<TypeSpec>[];
  /** The declarations of the types that occur in these, the field's own first. */
  readonly types: NodeContext<TypeDeclaration>[];
}

/** Throws a `Refusal` where some code cannot be understood, or cannot be rewritten for all its builds. */
export async function surveyUses(
  search: FieldSearch,
  newName: string,
  options: UnembedOptions,
): Promise<Survey> {
  const surveyor = new Surveyor(search, new Set([...search.names, search.embedded.name, newName]));
  const [unreadable] = search.holders.unreadable;
  if (unreadable) throw new Refusal(unreadable);
  await surveyor.scan(search.holders.declarations, options.onProgress);
  for (const choice of await buildsThatDiffer(search, [...surveyor.types.values()], surveyor.names))
    await surveyor.scan(search.holders.declarations.flatMap((each) => inBuild(each, choice)));
  return { ...surveyor.found, types: [...surveyor.types.values()] };
}

class Surveyor {
  readonly found: Omit<Survey, 'types'> = {
    uses: [],
    otherUses: [],
    conversions: [],
    containers: [],
    wrappings: [],
    exported: [],
  };
  readonly types: Map<string, NodeContext<TypeDeclaration>> = new Map();
  /** By place, whether the build that was scanned first has the field on its path. */
  private readonly isUseAt: Map<string, boolean> = new Map();
  private readonly embedded: EmbeddedField;

  constructor(
    search: FieldSearch,
    readonly names: ReadonlySet<string>,
  ) {
    this.embedded = search.embedded;
    for (const { context, holder } of search.variants) this.addType(context, holder);
  }

  async scan(
    declarations: readonly DeclarationContext[],
    onProgress?: UnembedOptions['onProgress'],
  ): Promise<void> {
    const visitor = (node: Node, context: DeclarationContext): void => {
      if (node.kind === 'root') this.requireIntact(node);
      else if (node.kind === 'fieldDecl') this.visitField(context, node);
      else if (node.kind === 'typeSpec') this.visitType(context, node);
      else this.visitAccess(context, node);
      for (const conversion of conversionsAt(context.checker, node, (type) =>
        this.hasNamesake(context.checker, type),
      ))
        this.visitConversion(context, conversion);
    };
    const [skipped] = await visitDeclarations(declarations, visitor, onProgress);
    if (skipped) throw new PlacedRefusal(skipped[0], skipped[1].message);
  }

  private requireIntact(root: Root): void {
    if (!root.repaired) return;
    for (const name of this.names) {
      const [offset] = offsetsOfWord(textOf(root), name);
      if (offset === undefined) continue;
      const start = root.start + offset;
      throw new PlacedRefusal(
        { file: root.declaration.file, start, end: start + name.length },
        `${name} stands in a declaration that has a syntax error`,
      );
    }
  }

  /** After `type U T`, U has the field too, and may have a method of its new name. */
  private visitType(context: FileContext, spec: TypeSpec): void {
    const type = declaredType(context.checker, spec);
    if (hasOwn(this.embedded, context.checker, type)) this.addType(context, type);
    const isPublic =
      spec.parent?.kind === 'root' && isExported(spec.name.name) && !isTestFile(context.file.path);
    if (isPublic && this.embedded.isIn(context.checker, type))
      this.found.exported.push({ ...context, node: spec });
  }

  private visitField(context: FileContext, node: FieldDecl): void {
    const { checker } = context;
    const struct = node.parent;
    const isVisible = node.names.length === 0 || node.names.some(({ name }) => isExported(name));
    const type = isVisible ? resolveType(checker, node.type) : undefined;
    if (
      type &&
      (node.names.length > 0 || !this.embedded.isIn(checker, type)) &&
      this.holdsField(checker, type)
    )
      this.found.wrappings.push(node);
    if (!node.tag || struct?.kind !== 'structType') return;
    const spec = specOf(struct);
    const holder = spec ? declaredType(checker, spec) : resolveType(checker, struct);
    if (this.embedded.isIn(checker, holder)) this.addType(context, holder);
    if (node.names.length > 0 && this.embedded.isIn(checker, elementOf(resolveType(checker, node.type))))
      this.found.containers.push({ ...context, node });
  }

  private visitAccess(context: FileContext, node: Node): void {
    const { checker, file } = context;
    const access = accessNamed(checker, node, this.names);
    if (!access) return;
    const { name, receiver, lookup } = access;
    const receiverHasField = this.embedded.isIn(checker, receiver);
    if (
      lookup.kind === 'incomplete' &&
      (receiverHasField || underlying(checker, dereference(receiver)).kind === 'unknown')
    )
      throw new PlacedRefusal(
        name,
        `it is not known what ${name.name} selects: ${unresolvedText(lookup.unresolved)}`,
      );
    if (receiverHasField) this.addType(context, receiver);
    if (lookup.kind !== 'found') return;

    const { selection } = lookup;
    const isUse = this.embedded.liesOn(checker, [...selection.path, selection.member]);
    if (remember(this.isUseAt, `${name.start} ${file.path}`, () => isUse) !== isUse)
      throw new PlacedRefusal(name, `${name.name} goes through ${this.embedded.name} in some builds only`);
    if (receiverHasField)
      (isUse ? this.found.uses : this.found.otherUses).push({ ...context, access, selection });
  }

  private visitConversion(context: FileContext, conversion: Conversion): void {
    const { checker } = context;
    const { node, type, target } = conversion;
    const hasField = this.embedded.isIn(checker, type);
    const inner = underlying(checker, target);
    const unresolved =
      inner.kind === 'interface'
        ? interfaceMethods(checker, inner).unresolved
        : inner.kind === 'unknown'
          ? inner.unresolved
          : undefined;
    if (hasField && unresolved)
      throw new PlacedRefusal(
        node,
        `it is not known which methods this value needs: ${unresolvedText(unresolved)}`,
      );
    if (inner.kind !== 'interface') {
      const [from, to] = [type, target].map((each) => this.ownNamesake(checker, each));
      if (from && to && this.embedded.is(checker, from) !== this.embedded.is(checker, to))
        throw new PlacedRefusal(
          node,
          `this value is converted between two structs that must both embed ${from.name}`,
        );
    } else if (hasField) {
      this.found.conversions.push({ ...context, ...conversion });
      this.addType(context, type);
    } else if (this.holdsField(checker, type)) this.found.wrappings.push(node);
  }

  private hasNamesake(checker: Checker, type: Type): boolean {
    return this.holdsField(checker, type) || this.ownNamesake(checker, type) !== undefined;
  }

  /** Whether the type has the field, or its elements or keys do. */
  private holdsField(checker: Checker, type: Type, level = 0): boolean {
    if (this.embedded.isIn(checker, type)) return true;
    const inner = underlying(checker, type);
    const parts =
      'element' in inner && level < DEEPEST_ELEMENT
        ? [inner.element, ...(inner.kind === 'map' ? [inner.key] : [])]
        : [];
    return parts.some((part) => this.holdsField(checker, part, level + 1));
  }

  /** An embedded field with the name of ours, in the struct that the type is or is made of. */
  private ownNamesake(checker: Checker, type: Type): Field | undefined {
    let inner = underlying(checker, type);
    // A type may be its own element.
    for (let level = 0; 'element' in inner && level < DEEPEST_ELEMENT; level++)
      inner = underlying(checker, inner.element);
    return inner.kind === 'struct'
      ? inner.fields.find(({ embedded, name }) => embedded && name === this.embedded.name)
      : undefined;
  }

  private addType({ analysis, checker }: FileContext, type: Type): void {
    const node = structDeclarationOf(embeddingRoot(checker, type) ?? type);
    if (!node || this.types.has(declarationPlace(node))) return;
    this.types.set(declarationPlace(node), inUsualBuild({ analysis, checker, file: fileOf(node), node }));
  }
}

const DEEPEST_ELEMENT = 8;

/** `T` for `[]*T`. */
export function elementOf(type: Type): Type {
  return 'element' in type ? elementOf(type.element) : type;
}

/** Whether the field is one of the type's own. */
export function hasOwn(embedded: EmbeddedField, checker: Checker, type: Type): boolean {
  const struct = underlying(checker, type);
  return struct.kind === 'struct' && struct.fields.some((field) => embedded.is(checker, field));
}

/** The same for a declaration in every build. */
export function declarationPlace(node: Node): string {
  return `${node.start} ${fileOf(node).path}`;
}

/** The builds in which a type has another set of names that go through the field. Most types have none. */
async function buildsThatDiffer(
  { embedded }: FieldSearch,
  types: readonly NodeContext<TypeDeclaration>[],
  names: ReadonlySet<string>,
): Promise<BuildChoice[]> {
  const wanted = [...names].map((name) => memberName(name, embedded.field.package));
  const routesIn = (build: TypeInBuild): string =>
    wanted
      .map((name) => {
        const { path = [], member } = selectionOf(lookupByName(build, name)) ?? {};
        return member && embedded.liesOn(build.checker, [...path, member]) ? `${path.length}` : '';
      })
      .join();
  const choices = new Map<string, BuildChoice>();
  for (const declared of types) {
    await declared.analysis.pacer.yield();
    const [first, ...others] = await buildsOfType(declared, wanted);
    others.push(...twinBuilds(declared));
    const seen = new Set(others.length > 0 ? [routesIn(first)] : []);
    for (const build of others) {
      const { choice } = build;
      if (!choice || seen.size === seen.add(routesIn(build)).size) continue;
      choices.set(choiceKey(choice), choice);
    }
  }
  return [...choices.values()];
}

/** The type as other files declare it for their builds. */
function twinBuilds(declared: NodeContext<TypeDeclaration>): TypeInBuild[] {
  return twinsOf(declared).flatMap((twin) => {
    const other = counterpartOf(declared, twin);
    return other ? [typeInBuild(other, { including: [twin.file], excluding: [] })] : [];
  });
}

/** Nothing where the chosen build is the declaration's usual one, or does not take its file. */
function inBuild(
  { analysis, checker, file, declaration }: DeclarationContext,
  choice: BuildChoice,
): DeclarationContext[] {
  const context = analysis.load(file.path, choice);
  if (isUnresolved(context) || context.checker === checker) return [];
  const same = context.file.declarationAt(declaration.start);
  return same ? [{ ...context, declaration: same }] : [];
}
