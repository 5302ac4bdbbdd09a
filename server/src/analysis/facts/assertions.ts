// Who asserts for which interface, by static types. It serves values whose callee cannot be traced.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import type { SymbolId } from '../../semantics/symbol-id';
import { namedTypeId } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import { interfaceMethods } from '../../semantics/types/type-sets';
import type { Type } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import { walk } from '../../syntax/walk';
import type { Analysis, FileContext } from '../analysis';
import { filesWithWord, folderFilesWithWord } from '../index/references';
import type { Site } from '../site';
import { siteOf } from '../site';
import type { MethodSignature } from './summary';
import { methodNamesOf, methodSignatureOf } from './summary';

/** An assertion to an interface with methods, or one such case of a type switch. */
export interface InterfaceAssertion {
  /** The asserted type as it is written. */
  readonly site: Site;
  /** Of the asserted interface, where it has a name. */
  readonly asserted: SymbolId | undefined;
  readonly methods: readonly MethodSignature[];
  /** Of the operand's static type, where it has a name. */
  readonly operandType: SymbolId | undefined;
  /** The names of the methods that the operand's static type has. */
  readonly operandMethods: readonly string[];
}

/** An assertion to a pointer type is the commonest kind, and is never one to an interface. */
const MAY_ASSERT_INTERFACE = /\.\s*\((?!\*)/;

/** The assertions whose operand has this named interface type: in the project, in its own package, and in `folders`. */
export async function assertionsOn(
  context: FileContext,
  type: Type,
  folders: readonly string[] = [],
): Promise<InterfaceAssertion[]> {
  if (type.kind !== 'named') return [];
  const { name, package: pkg } = type.symbol;
  const found = await assertionsNear(context, name, pkg ? [pkg.directory, ...folders] : folders);
  return found.filter(({ operandType }) => operandType === namedTypeId(type));
}

/** Those of the packages that have a word anywhere. A package that lacks it hardly deals with what it names. */
async function assertionsNear(
  context: FileContext,
  word: string,
  folders: readonly string[],
): Promise<InterfaceAssertion[]> {
  const { analysis } = context;
  const paths = await filesWithWord(context, word);
  for (const folder of folders) paths.push(...(await folderFilesWithWord(context, folder, word)));
  const found: InterfaceAssertion[] = [];
  for (const folder of new Set(paths.map((path) => analysis.snapshot.folderOf(path)))) {
    for (const path of await folderFilesWithWord(context, folder, 'func'))
      found.push(...(await assertionsOfFile(analysis, path)));
  }
  return found;
}

export async function assertionsOfFile(
  analysis: Analysis,
  path: string,
): Promise<readonly InterfaceAssertion[]> {
  const compute = async ({ checker, file }: FileContext): Promise<InterfaceAssertion[]> => {
    const found: InterfaceAssertion[] = [];
    for (const declaration of analysis.log.declarationsMatching(file, MAY_ASSERT_INTERFACE)) {
      if (analysis.pacer.isDue) await analysis.pacer.yield();
      withinLimits(() =>
        walk(file.parse(declaration), (node) => {
          if (node.kind !== 'typeAssertion' && node.kind !== 'typeSwitch') return;
          const types =
            node.kind === 'typeAssertion' ? [node.type] : node.clauses.flatMap(({ cases }) => cases);
          for (const written of types) found.push(...interfaceAssertion(checker, node.operand, written));
        }),
      );
    }
    return found;
  };
  return (await analysis.fact(path, 'assertions', compute)) ?? [];
}

/** Nothing where the written type is no interface with methods. */
export function interfaceAssertion(checker: Checker, operand: Expr, written: Expr): InterfaceAssertion[] {
  if (written.kind === 'unary' || !isType(checker, written)) return [];
  const type = resolveType(checker, written);
  const inner = underlying(checker, type);
  const methods =
    inner.kind === 'interface'
      ? [...interfaceMethods(checker, inner).byName.values()].map(([method]) => methodSignatureOf(method))
      : [];
  if (methods.length === 0) return [];
  const held = typeOf(checker, operand);
  return [
    {
      site: siteOf(written),
      asserted: namedTypeId(type),
      methods,
      operandType: namedTypeId(held),
      operandMethods: methodNamesOf(checker, held),
    },
  ];
}
