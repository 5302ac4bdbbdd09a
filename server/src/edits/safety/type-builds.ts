// The builds of one file in which a type can have different members: for other systems, and with tests.

import type { FileContext, NodeContext } from '../../analysis/analysis';
import type { TypeDeclaration } from '../../analysis/index/all-embedders';
import { typeOfDeclaration } from '../../analysis/index/all-embedders';
import { append, remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { embeddingLevels } from '../../semantics/members/embedding';
import { packageMember } from '../../semantics/names';
import { symbolIdOf } from '../../semantics/symbol-id';
import type { Type, TypeName } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { Declaration } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import { fileOf, rootOf, walk } from '../../syntax/walk';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { BuildChoice, Package } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { CheckedType, MemberName } from './member-table';
import { isConstrained, symbolsOfLevel } from './other-builds';

export interface TypeInBuild extends NodeContext<TypeDeclaration>, CheckedType {
  /** Absent for the build that the search started in. */
  readonly choice: BuildChoice | undefined;
}

/**
 * The type in its own build, and then in each other build of `file` that has other declarations of it, of
 * what it embeds, or of their methods called `names`. Most types have the one build only.
 */
export async function buildsOfType(
  declared: NodeContext<TypeDeclaration>,
  names: readonly MemberName[],
): Promise<[own: TypeInBuild, ...others: TypeInBuild[]]> {
  const { analysis, checker, file } = declared;
  const first = typeInBuild(declared, undefined);
  const builds = new Map<Checker, TypeInBuild>([[checker, first]]);
  const tried = new Set<string>();
  const wanted = new Set(names.map(({ name }) => name));
  for (const build of builds.values()) {
    for (const choice of choicesFor(build, wanted)) {
      const key = choiceKey(choice);
      if (tried.has(key)) continue;
      tried.add(key);
      await analysis.pacer.yield();
      const context = analysis.load(file.path, choice);
      if (isUnresolved(context) || builds.has(context.checker)) continue;
      const other = counterpartOf(declared, context);
      if (other) builds.set(other.checker, typeInBuild(other, choice));
    }
  }
  return [first, ...[...builds.values()].slice(1)];
}

export function typeInBuild(
  declared: NodeContext<TypeDeclaration>,
  choice: BuildChoice | undefined,
): TypeInBuild {
  return { ...declared, type: typeOfDeclaration(declared.checker, declared.node), choice };
}

export function choiceKey({ including, excluding }: BuildChoice): string {
  return JSON.stringify([including, excluding].map((files) => files.map(({ path }) => path)));
}

/** The same type in the build that answers for its file, or else as it is given. */
export function inUsualBuild(declared: NodeContext<TypeDeclaration>): NodeContext<TypeDeclaration> {
  const usual = declared.analysis.load(declared.file.path);
  return (isUnresolved(usual) ? undefined : counterpartOf(declared, usual)) ?? declared;
}

/** The same type in another build or revision. A local or unnamed one must be in the file of `context`. */
export function counterpartOf(
  { checker, node }: NodeContext<TypeDeclaration>,
  context: FileContext,
): NodeContext<TypeDeclaration> | undefined {
  const { file } = context;
  if (file === fileOf(node)) return { ...context, node };
  const { content, declaration } = rootOf(node);
  if (node.kind === 'typeSpec' && node === content && node.name.name !== '_') {
    const entity = packageMember(context.checker.program.packageOf(file), node.name.name, file);
    return entity?.kind === 'typeName' ? { ...context, node: entity.spec } : undefined;
  }
  const id = symbolIdOf(checker, node);
  let found: TypeDeclaration | undefined;
  for (const other of file.declarations) {
    if (other.names[0] !== declaration.names[0] || other.receiver !== declaration.receiver) continue;
    walk(file.parse(other), (each) => {
      const isType = each.kind === 'typeSpec' || each.kind === 'structType' || each.kind === 'interfaceType';
      if (isType && each.kind === node.kind && symbolIdOf(context.checker, each) === id) found = each;
      return !found;
    });
  }
  return found && { ...context, node: found };
}

/** For each declaration that only some builds have: a build with each version of it, and one with none. */
function* choicesFor(build: TypeInBuild, names: ReadonlySet<string>): Generator<BuildChoice> {
  const { checker, file, type } = build;
  const own = checker.program.packageOf(file);
  for (const { name: typeName, package: pkg, spec } of symbolsBehind(checker, type)) {
    if (!pkg || spec?.parent?.kind !== 'root') continue;
    const versions = new Map<string, SourceFile[]>();
    for (const declaration of constrainedDeclarations(pkg).get(typeName) ?? []) {
      const [name = '_'] = declaration.names;
      const isMethod = declaration.kind === 'method';
      if (isMethod && !names.has(name)) continue;
      // An importer never sees a package's tests, except for its external test.
      if (pkg.directory === own.directory || !isTestFile(declaration.file.path))
        append(versions, isMethod ? `.${name}` : name, declaration.file);
    }
    for (const [name, files] of versions) {
      const tests = isTestFile(file.path)
        ? []
        : (build.choice?.including.filter(({ path }) => isTestFile(path)) ?? []);
      for (const version of files) yield { including: [...tests, version], excluding: [] };
      // A build that lacks the type itself does not compile.
      const excluding = files.filter(({ path }) => !isTestFile(path));
      if (name !== typeName && excluding.length > 0)
        yield {
          including: [...tests, fileOf(spec)].filter((each) => pkg === own || !isTestFile(each.path)),
          excluding,
        };
    }
  }
}

function symbolsBehind(checker: Checker, root: Type): Set<TypeName> {
  const symbols = new Set<TypeName>();
  for (const { embeddings } of embeddingLevels(checker, dereference(root)))
    for (const symbol of symbolsOfLevel(checker, embeddings)) symbols.add(symbol);
  return symbols;
}

const constrained: WeakMap<Package, Map<string, Declaration[]>> = new WeakMap();

/** By the name of the type: its declarations and methods in tests, and in files that not every build takes. */
function constrainedDeclarations(pkg: Package): Map<string, Declaration[]> {
  return remember(constrained, pkg, () => {
    const byType = new Map<string, Declaration[]>();
    for (const file of pkg.filesOfAllBuilds) {
      const isTest = isTestFile(file.path);
      if (isTest ? pkg.origin === 'moduleCache' || pkg.origin === 'vendor' : !isConstrained(file)) continue;
      for (const declaration of file.declarations) {
        const { kind, receiver, names } = declaration;
        const typeName = kind === 'type' || kind === 'alias' ? names[0] : receiver;
        if (typeName) append(byType, typeName, declaration);
      }
    }
    return byType;
  });
}
