// The interfaces that a struct satisfies only through one embedded field.

import { mayHaveWord } from '../../analysis/index/word-filter';
import { requiredMethods } from '../../analysis/promotion/conversions';
import type { FieldSearch } from '../../analysis/promotion/field-search';
import { declarationsWith } from '../../analysis/promotion/holders';
import { methodSetOf } from '../../analysis/promotion/method-sets';
import { remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import { portableTypeKey } from '../../edits/safety/portable-type-key';
import type { Checker } from '../../semantics/checker';
import { embeddingLevels } from '../../semantics/members/embedding';
import type { SymbolId } from '../../semantics/symbol-id';
import { typeSymbolId } from '../../semantics/symbol-id';
import { declaredType } from '../../semantics/types/declared-types';
import { typeTerms } from '../../semantics/types/type-sets';
import type { Named, Type } from '../../semantics/types/types';
import { dereference, isExported, pointerTo, qualifiedName } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { SourceFile } from '../../syntax/source-file';
import { isUnresolved } from '../../workspace/program';

export interface NamedInterface {
  readonly checker: Checker;
  readonly type: Named;
}

/** Besides the packages that the struct's file imports, these are searched for interfaces. */
const COMMON_PACKAGES: readonly string[] = ['fmt', 'io', 'encoding', 'encoding/json', 'sort', 'sync'];

/**
 * Those among `known`, and then those declared in the workspace, beside the embedded type, in the
 * imports of the struct's file, and in the standard library's most common packages.
 */
export async function interfacesThrough(
  { embedded, scope }: FieldSearch,
  known: readonly NamedInterface[],
): Promise<Named[]> {
  const { analysis, checker, file } = embedded.context;
  const receiver = pointerTo(embedded.holder);
  const methods = methodSetOf(checker, receiver);
  const promoted = [...methods]
    .filter(([, { path }]) => embedded.liesOn(checker, path))
    .map(([name]) => name);
  if (promoted.length === 0) return [];

  const found = new Map<SymbolId, Named>();
  const consider = (build: Checker, type: Type): void => {
    const required = type.kind === 'named' ? withinLimits(() => requiredMethods(build, type)) : undefined;
    if (type.kind !== 'named' || !required?.some(({ name }) => promoted.includes(name))) return;
    const isMet = required.every((method) => {
      const own = methods.get(method.name)?.member;
      return (
        own &&
        qualifiedName(own) === qualifiedName(method) &&
        portableTypeKey(checker, own.type()) === portableTypeKey(build, method.type())
      );
    });
    if (isMet && typeTerms(build, type) === 'all') remember(found, typeSymbolId(type.symbol), () => type);
  };
  const considerFile = async (build: Checker, source: SourceFile, isOwn: boolean): Promise<void> => {
    await analysis.pacer.yield();
    for (const declaration of declarationsWith(source, 'interface')) {
      if (declaration.kind !== 'type' || !(isOwn || isExported(declaration.names[0] ?? ''))) continue;
      const content = withinLimits(() => source.parse(declaration).content);
      if (content?.kind === 'typeSpec' && content.type.kind === 'interfaceType')
        consider(build, declaredType(build, content));
    }
  };

  for (const each of known) consider(each.checker, each.type);
  for (const { embeddings } of embeddingLevels(checker, dereference(embedded.field.type())))
    for (const { type } of embeddings) consider(checker, type);
  consider(checker, ERROR);
  const mentions = promoted.map(mayHaveWord);
  const mayDeclare = mayHaveWord('interface');
  for (const { path, words } of scope.files) {
    const context =
      mayDeclare(words) && mentions.some((passes) => passes(words)) ? analysis.load(path) : undefined;
    if (context && !isUnresolved(context)) await considerFile(context.checker, context.file, true);
  }
  const imported = [...file.header.imports.map(({ path }) => path), ...COMMON_PACKAGES];
  for (const path of new Set(imported)) {
    const pkg = checker.program.resolveImport(file, path);
    if (isUnresolved(pkg) || pkg.origin === 'workspace') continue;
    for (const each of pkg.files)
      if (each.text.includes(' interface {')) await considerFile(checker, each, false);
  }
  return [...found.values()];
}
