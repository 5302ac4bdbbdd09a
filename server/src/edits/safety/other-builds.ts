// A file is compiled in more builds than the one that we see: for other systems, and with its tests.

import { basename } from 'node:path';
import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import type { Embedding } from '../../semantics/members/embedding';
import { embeddingLevels } from '../../semantics/members/embedding';
import { likelyPackageName } from '../../semantics/names';
import { perChecker } from '../../semantics/per-checker';
import { rightSide } from '../../semantics/types/declared-types';
import { dereference, type Type, type TypeName } from '../../semantics/types/types';
import type { Node } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import { tokenize } from '../../syntax/lexer/tokens';
import type { SourceFile } from '../../syntax/source-file';
import { fileOf } from '../../syntax/walk';
import { headerConstraint, nameConstraint, tagsIn } from '../../workspace/constraints/constraint';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { Package } from '../../workspace/program';
import { Refusal } from '../refusal';

const found: WeakMap<Package, Map<SourceFile, Map<string, Declaration[]>>> = new WeakMap();

/** Whether some builds leave the file out, by its name or its build lines. */
export function isConstrained({ path, header }: SourceFile): boolean {
  return tagsIn(headerConstraint(header)).length + tagsIn(nameConstraint(basename(path))).length > 0;
}

/** The declarations of `name`, methods included, that only another build compiles together with `file`. */
export function declarationsElsewhere(
  checker: Checker,
  file: SourceFile,
  pkg: Package,
  name: string,
): Declaration[] {
  const byName = remember(
    remember(found, pkg, () => new Map()),
    file,
    () => new Map<string, Declaration[]>(),
  );
  return remember(byName, name, () => {
    const { program } = checker;
    return filesLeftOut(pkg)
      .filter((other) => pkg === program.packageOf(file) || !isTestFile(other.path))
      .filter((other) => other.text.includes(name))
      .flatMap((other) => other.declarations.filter(({ names }) => names.includes(name)))
      .filter((declaration) => program.canBuildTogether(file, declaration.file));
  });
}

function filesLeftOut(pkg: Package): SourceFile[] {
  const included = new Set(pkg.files);
  return pkg.filesOfAllBuilds.filter((file) => !included.has(file));
}

/** Refuses where another build may give another path to the `name` that `root` has at this depth. */
export function requireSameInEveryBuild(
  checker: Checker,
  file: SourceFile,
  root: Type,
  name: string,
  depth: number,
): void {
  let level = 0;
  for (const { embeddings } of embeddingLevels(checker, dereference(root))) {
    for (const symbol of symbolsWithOtherBuilds(checker, embeddings)) {
      const rival = rivalOf(checker, file, symbol, name);
      if (rival)
        throw new Refusal(`${name} may mean something else in a build with ${basename(rival.file.path)}`);
    }
    if (level++ === depth) return;
  }
}

const symbolsByLevel = perChecker(() => new Map<readonly Embedding[], TypeName[]>());

/** Those of a level whose package has files that this build leaves out. Only they can have a rival. */
function symbolsWithOtherBuilds(checker: Checker, embeddings: readonly Embedding[]): TypeName[] {
  return remember(symbolsByLevel(checker), embeddings, () => {
    const hasOtherBuilds = new Map<Package, boolean>();
    return [...symbolsOfLevel(checker, embeddings)].filter(
      ({ package: pkg }) => pkg && remember(hasOtherBuilds, pkg, () => filesLeftOut(pkg).length > 0),
    );
  });
}

/** The names behind the types of one level of embedding, as they are and as their fields write them. */
export function symbolsOfLevel(checker: Checker, embeddings: readonly Embedding[]): Set<TypeName> {
  const written = embeddings.flatMap(({ type, routes }) => [
    type,
    ...routes.map(({ field }) => field.type()),
  ]);
  return new Set(written.flatMap((type) => declarationsBehind(checker, type)));
}

/** The type's own name, and those of the aliases and types by which it is defined. */
function declarationsBehind(checker: Checker, start: Type): TypeName[] {
  const symbols = new Set<TypeName>();
  const add = (type: Type): void => {
    for (const instance of [
      'alias' in type ? type.alias : undefined,
      type.kind === 'named' ? type : undefined,
    ]) {
      if (!instance?.symbol.spec || symbols.has(instance.symbol)) continue;
      const { symbol, args } = instance;
      symbols.add(symbol);
      checker.nested(() => symbol.spec && add(rightSide(checker, symbol.spec, args)));
    }
  };
  add(start);
  return [...symbols];
}

function rivalOf(
  checker: Checker,
  file: SourceFile,
  symbol: TypeName,
  name: string,
): Declaration | undefined {
  const { package: pkg, spec } = symbol;
  if (!pkg || spec?.parent?.kind !== 'root') return undefined;
  const hasMethod = pkg.methodsOf(symbol.name, name).length > 0;
  return (
    declarationsElsewhere(checker, file, pkg, name).find(
      ({ receiver }) => receiver === symbol.name && !hasMethod,
    ) ??
    declarationsElsewhere(checker, file, pkg, symbol.name).find(
      (other) =>
        other.kind !== 'method' && outline(other.file.parse(other).content, name) !== outline(spec, name),
    )
  );
}

/** All of a type's declaration that bears on a lookup of `name`: what it embeds, and whether it has the name. */
function outline(spec: Node, name: string): string | undefined {
  if (spec.kind !== 'typeSpec') return undefined;
  const { type } = spec;
  const own = (each: { name: string }): string[] => (each.name === name ? ['own'] : []);
  let parts = [spelling(type)];
  if (type.kind === 'structType')
    parts = type.fields.flatMap((field) =>
      field.names.length > 0 ? field.names.flatMap(own) : [spelling(field.type)],
    );
  if (type.kind === 'interfaceType')
    parts = type.elements.flatMap((element) =>
      element.kind === 'methodSpec' ? own(element.name) : [spelling(element)],
    );
  return `${type.kind} ${parts.sort()}`;
}

/** A type's tokens, with import paths for the names of packages, since each file chooses those itself. */
function spelling(type: Node): string {
  const { text, header } = fileOf(type);
  const pathOf = (name: string): string | undefined =>
    header.imports.find((spec) => (spec.name ?? likelyPackageName(spec.path)) === name)?.path;
  return tokenize(text, type)
    .map(
      ({ name, start, end }, index, all) =>
        (all[index + 1]?.kind === '.' && pathOf(name)) || text.slice(start, end),
    )
    .join(' ');
}
