// Whether the value within a wrapper can have a method at all. Hiding one that nothing provides loses nothing.

import { dirname } from 'node:path';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { deprecationOf } from '../../semantics/members/deprecation';
import { namedTypeId } from '../../semantics/symbol-id';
import { declaredType } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Method, Type } from '../../semantics/types/types';
import { dereference, isExported, pointerTo } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { Package } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { FileContext, NodeContext } from '../analysis';
import { isErrorInterface } from '../dynamic-types';
import { flowOf } from '../flow/function-flow';
import { consumerOf, functionAround, variableOf } from '../flow/variables';
import { dependsOn } from '../index/import-graph';
import { filesWithWord, folderFilesWithWord, isInProject } from '../index/references';
import { methodNamed, methodsOfInterface } from '../overrides/method-sets';
import { servesTests } from '../test-support';
import type { MetAssertion } from './assertions';
import { methodsLacking } from './assertions';
import type { WrappedInterface } from './wrapped-values';
import { dynamicTypesOf, valuesStoredIn } from './wrapped-values';

/** Behind an interface of the standard library stands, as often as not, a file or a socket. */
const USUAL_PROVIDERS: readonly string[] = ['os', 'net'];

/**
 * `seen`: a value that has the methods is stored in the wrapper. `possible`: one may be.
 * `doubtful`: one may be, but those that are seen to be stored lack them.
 * `tended`: one is, and the code that stores it calls the methods on it directly.
 */
export type Provider = 'seen' | 'possible' | 'doubtful' | 'tended';

export async function providerWithin(
  context: FileContext,
  { path, type }: WrappedInterface,
  assertion: MetAssertion,
  hidden: readonly Method[],
): Promise<Provider | undefined> {
  const field = path.at(-1);
  const stored = field?.package.origin === 'workspace' ? await valuesStoredIn(context, field) : undefined;
  if (stored?.length === 0) return undefined;
  const held = stored && (await dynamicTypesOf(stored));
  if (held?.types.some((each) => hasAll(each.checker, dereference(each.type), hidden)))
    return stored?.every((each) => isCalledDirectly(each, hidden)) ? 'tended' : 'seen';
  if (held?.isComplete) return undefined;
  const isPossible = isErrorInterface(context.checker, type)
    ? await makerProvides(context, held?.makers ?? [], assertion.methods, hidden)
    : await hasProvider(context, type, assertion, hidden);
  if (!isPossible) return undefined;
  return held?.isEachSeen ? 'doubtful' : 'possible';
}

function isCalledDirectly({ checker, node }: NodeContext<Expr>, methods: readonly Method[]): boolean {
  const [variable, func] = [variableOf(checker, node), functionAround(node)];
  const mentions = (variable && func && flowOf(checker, func)?.mentionsOf(variable)) || [];
  const selected = mentions.map(({ name }) => consumerOf(name)).filter((each) => each?.kind === 'selector');
  return methods.every(({ name }) => selected.some(({ member }) => member.name === name));
}

/** Some error has nearly any method, so only those of the dependencies that return this one count. */
async function makerProvides(
  context: FileContext,
  makers: readonly Package[],
  wanted: readonly Method[],
  [method]: readonly Method[],
): Promise<boolean> {
  for (const pkg of new Set(makers.filter(({ origin }) => origin !== 'workspace')))
    if (method && (await packageProvides(context, pkg, method.name, wanted))) return true;
  return false;
}

/** Where the stored value's type is not in sight, some type that implements the interface must have the methods. */
async function hasProvider(
  context: FileContext,
  type: Type,
  assertion: MetAssertion,
  hidden: readonly Method[],
): Promise<boolean> {
  const { checker, file } = context;
  const [method] = hidden;
  if (!method) return false;
  const wanted = [...(methodsOfInterface(checker, type) ?? []), ...hidden];
  const owner = type.kind === 'named' ? type.symbol.package : undefined;
  const isOwn = !owner || isInProject(context, owner.directory);
  // A dependency's interface has unrelated uses all over the project. Only the layers below the wrapper count.
  const below = isOwn || assertion.link === 'traced' ? undefined : dirname(assertion.origin.file.path);
  if (await projectProvides(context, method.name, wanted, below)) return true;
  if (isOwn) return false;
  const usual =
    owner.origin === 'standard'
      ? USUAL_PROVIDERS.map((each) => checker.program.resolveImport(file, each))
      : [];
  for (const pkg of [owner, ...usual]) {
    if (!isUnresolved(pkg) && (await packageProvides(context, pkg, method.name, wanted))) return true;
  }
  // Anyone's type may stand behind a dependency's interface, and code that asks this very interface expects one.
  const { at, syntax, link } = assertion;
  const asksThisInterface = namedTypeId(typeOf(at.checker, syntax.operand)) === namedTypeId(type);
  const asserted = resolveType(at.checker, at.node);
  const isExtension =
    asserted.kind === 'named' &&
    isExported(asserted.symbol.name) &&
    asserted.symbol.package?.identity === owner.identity;
  const isExpected = link === 'traced' && at.checker.packageOf(at.node).origin !== 'standard';
  return asksThisInterface && (isExtension || isExpected) && hidden.every(({ name }) => isExported(name));
}

/** Whether a type of the project, outside tests and their support, declares the method and has all that is wanted. */
async function projectProvides(
  context: FileContext,
  name: string,
  wanted: readonly Method[],
  importer: string | undefined,
): Promise<boolean> {
  for (const path of await filesWithWord(context, name)) {
    await context.analysis.pacer.yield();
    if (importer && !(await dependsOn(context, importer, dirname(path)))) continue;
    const loaded = isTestFile(path) ? undefined : context.analysis.load(path);
    if (!loaded || isUnresolved(loaded)) continue;
    const { checker, file } = loaded;
    const provides = (declaration: Declaration): boolean => {
      const { content } = file.parse(declaration);
      const receiver = content.kind === 'funcDecl' && content.receiver;
      return (
        !!receiver &&
        !servesTests(checker, content) &&
        hasAll(checker, dereference(resolveType(checker, receiver.type)), wanted)
      );
    };
    const methods = file.declarations.filter(({ kind, names }) => kind === 'method' && names[0] === name);
    if (methods.some((declaration) => withinLimits(() => provides(declaration)))) return true;
  }
  return false;
}

/** The method may be promoted, as those of `net.UDPConn` are, so every type of the package is tried. */
async function packageProvides(
  context: FileContext,
  pkg: Package,
  name: string,
  wanted: readonly Method[],
): Promise<boolean> {
  const { checker, analysis } = context;
  if ((await folderFilesWithWord(context, pkg.directory, name)).length === 0) return false;
  for (const file of pkg.files) {
    await analysis.pacer.yield();
    const provides = (declaration: Declaration): boolean => {
      const { content } = file.parse(declaration);
      return content.kind === 'typeSpec' && hasAll(checker, declaredType(checker, content), wanted);
    };
    if (file.declarations.some((each) => each.kind === 'type' && withinLimits(() => provides(each))))
      return true;
  }
  return false;
}

/** A deprecated method is no loss. */
function hasAll(checker: Checker, type: Type, wanted: readonly Method[]): boolean {
  return wanted.every((method) => {
    const found = methodNamed(checker, type, method.name, method.package);
    return (
      found && methodsLacking(checker, pointerTo(type), [method]).length === 0 && !deprecationOf(found.member)
    );
  });
}
