// Hooks of libraries that have no description: methods for which they assert by an interface of their own.

import { remember } from '../../../base/collections';
import type { Checker } from '../../../semantics/checker';
import type { Encoder } from '../../../semantics/encoding/encoder';
import type { Hook } from '../../../semantics/encoding/hooks';
import { BINARY } from '../../../semantics/encoding/libraries/methods-only';
import { calledFunction } from '../../../semantics/expressions/callees';
import { typeOf } from '../../../semantics/expressions/expressions';
import { embeddingLevels } from '../../../semantics/members/embedding';
import type { Selection } from '../../../semantics/members/lookup';
import { isInMethodSet, lookupMember } from '../../../semantics/members/lookup';
import { lookupMethod, signatureKey } from '../../../semantics/members/well-known';
import { declaredType, underlying } from '../../../semantics/types/declared-types';
import { isType, resolveType } from '../../../semantics/types/type-expressions';
import type { Type } from '../../../semantics/types/types';
import { isExported } from '../../../semantics/types/types';
import type { Node, TypeSpec } from '../../../syntax/ast';
import { enclosing } from '../../../syntax/walk';
import type { Package } from '../../../workspace/program';
import type { FileContext, NodeContext } from '../../analysis';
import type { ValueUse } from '../../facts/value-uses';
import { isInTest } from '../../in-test';
import { identifiersIn } from '../../index/identifiers';
import { methodsOfInterface } from '../../overrides/method-sets';
import type { DeclaredStruct } from '../../struct-types';
import type { EncoderUse } from './encoder-uses';
import { structsGivenTo, valueUsesOf } from './encoder-uses';
import { isLibraryFunction } from './library-calls';

/** Picks the promoted methods worth a search. That a library asks for the method decides. */
const LIKELY_HOOK =
  /^((Un)?[Mm]arshal\w*|(En|De)code(Msg\w*|Values?|Self|RLP|Spanner)?|\w+(En|De)code|(Des|S)erialize\w*|Scan|Value|(To|From)DB|[GS]etBSON)$/;

/** The promoted methods of a struct that read as an encoder's hook. */
export function likelyHooksOf(checker: Checker, type: Type): Selection[] {
  const names = new Set<string>();
  for (const { embeddings } of embeddingLevels(checker, type)) {
    for (const embedding of embeddings) {
      const named =
        embedding.depth > 0 && embedding.type.kind === 'named' ? embedding.type.symbol : undefined;
      // The outline has the names, so that no method is parsed for this.
      for (const {
        names: [name = ''],
      } of named?.package?.methodsOf(named.name) ?? [])
        if (LIKELY_HOOK.test(name)) names.add(name);
    }
  }
  return [...names].flatMap((name) => {
    const lookup = lookupMember(checker, type, name, undefined);
    const isPromoted = lookup.kind === 'found' && lookup.selection.path.length > 0;
    return isPromoted && lookup.selection.member.kind === 'method' ? [lookup.selection] : [];
  });
}

/** The first use in which a package that walks structs by reflection gets the struct, and asks for the method. */
export async function ownHookUse(
  context: FileContext,
  { syntax, type }: DeclaredStruct,
  method: Selection,
): Promise<EncoderUse | undefined> {
  const { name } = method.member;
  const signature = signatureKey(method.member);
  const hook: Hook = { name, signature: new RegExp(`^${signature.replace(/[^\w\s]/g, '\\$&')}$`) };
  const encoder: Encoder = {
    ...BINARY,
    format: name,
    walksFields: undefined,
    marshalers: [hook],
    unmarshalers: [],
  };
  const verdicts = new Map<string, Promise<boolean>>();
  for (const use of (await valueUsesOf(context, syntax)).uses) {
    const site = use.isApproximate ? undefined : context.analysis.resolve(use.site);
    const library = site && libraryAt(site, use);
    if (!site || !library || library.origin === 'standard') continue;
    if (!importsReflect(library)) continue;
    const asks =
      use.kind === 'assertion'
        ? assertsFor(site, hook)
        : await remember(verdicts, library.identity, () => asksByReflection(site, library, hook));
    const met = asks ? structsGivenTo(context, use, { encoder, operation: 'encode' }) : [];
    const found = met.find(
      (each) => each.syntax === syntax && (each.direction === 'pointer' || isInMethodSet(type, method)),
    );
    if (found && isInTest(found.origin.node) === isInTest(syntax)) return found;
  }
  return undefined;
}

/** The package that holds an assertion, or that a call hands the value over to. */
function libraryAt({ checker, node }: NodeContext, use: ValueUse): Package | undefined {
  if (use.kind === 'assertion') return checker.packageOf(node);
  if (use.kind !== 'argument' || node.kind !== 'call' || isLibraryFunction(use.callee)) return undefined;
  const callee = calledFunction(checker, node);
  const library = callee && checker.packageOf(callee);
  return library === checker.packageOf(node) ? undefined : library;
}

function importsReflect({ files }: Package): boolean {
  return files.some(({ header }) => header.imports.some(({ path }) => path === 'reflect'));
}

function isInterfaceFor(checker: Checker, type: Type, { name, signature }: Hook): boolean {
  const shape = underlying(checker, type);
  return (
    shape.kind === 'interface' &&
    shape.elements.length === 1 &&
    lookupMethod(checker, type, name, signature).kind === 'found'
  );
}

function assertsFor({ checker, node }: NodeContext, hook: Hook): boolean {
  const asserted =
    node.kind === 'typeSwitch'
      ? node.clauses.flatMap(({ cases }) => cases)
      : node.kind === 'typeAssertion'
        ? [node.type]
        : [];
  return asserted.some(
    (each) => isType(checker, each) && isInterfaceFor(checker, resolveType(checker, each), hook),
  );
}

/** No value can be followed through `reflect`. So it counts that the library has an interface for the hook, and asks for it. */
async function asksByReflection(context: FileContext, library: Package, hook: Hook): Promise<boolean> {
  for (const { name } of interfacesFor(context.checker, library, hook)) {
    for (const file of library.files) {
      const names = await identifiersIn({ ...context, file }, name.name);
      if (names.some((each) => isAskedFor(context.checker, each))) return true;
    }
  }
  return false;
}

/** `(*I)(nil)`, `new(I)` and `TypeFor[I]()` make the interface's `reflect.Type`. Or a value of any type is asserted to it. */
function isAskedFor(checker: Checker, written: Node): boolean {
  const { parent } = written;
  if (parent?.kind === 'unary' || parent?.kind === 'paren' || parent?.kind === 'index')
    return isAskedFor(checker, parent);
  if (parent?.kind === 'call') return true;
  const test =
    parent?.kind === 'typeAssertion'
      ? parent
      : parent && 'cases' in parent
        ? enclosing(parent, 'typeSwitch')
        : undefined;
  return test !== undefined && !methodsOfInterface(checker, typeOf(checker, test.operand))?.length;
}

function interfacesFor(checker: Checker, { files }: Package, hook: Hook): TypeSpec[] {
  return files
    .flatMap(({ declarations }) => declarations)
    .filter(
      ({ kind, names: [name = ''] }) => kind === 'type' && /(er|able|ion)$/.test(name) && isExported(name),
    )
    .flatMap((declaration) => {
      const { content } = declaration.file.parse(declaration);
      const isInterface = content.kind === 'typeSpec' && content.type.kind === 'interfaceType';
      return isInterface && isInterfaceFor(checker, declaredType(checker, content), hook) ? [content] : [];
    });
}
