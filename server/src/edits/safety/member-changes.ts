// If these declarations change, which lookups and method sets change with them, and on which types?

import { dirname } from 'node:path';
import type { Analysis, FileContext, NodeContext } from '../../analysis/analysis';
import type { TypeDeclaration } from '../../analysis/index/all-embedders';
import { typeOfDeclaration } from '../../analysis/index/all-embedders';
import { LimitExceeded } from '../../base/limits';
import type { SymbolId } from '../../semantics/symbol-id';
import { symbolIdOf } from '../../semantics/symbol-id';
import { rootOf } from '../../syntax/walk';
import type { UnresolvedReason } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { SourceChange } from '../source-change';
import { editedText } from '../source-change';
import type { MemberChange, MemberName } from './member-table';
import { compareMembers } from './member-table';
import type { TypeInBuild } from './type-builds';
import { buildsOfType, counterpartOf } from './type-builds';
/** The names that resolve differently on one type. */
export interface TypeChange {
  readonly id: SymbolId;
  /** How a message calls it, such as `Event`, `other.Event` or `a struct in run`. */
  readonly name: string;
  readonly members: readonly MemberChange[];
  /** The type on both sides, in the build in which these changes show. */
  readonly before: TypeInBuild;
  readonly after: TypeInBuild;
}

export interface MemberChanges {
  /** A type is listed again for each build in which it changes in a further way. */
  readonly types: readonly TypeChange[];
  /** What could not be read, and so may hide a change. */
  readonly missing: readonly UnresolvedReason[];
}

export interface ComparisonOptions {
  /** By default, all names are compared. */
  readonly names?: readonly MemberName[];
  /** By default, each type is compared in every build that can give it other members. */
  readonly singleBuild?: boolean;
}

/** The workspace as it would be after the change. Nothing is written. */
export function analysisAfter({ host, pacer }: Analysis, change: SourceChange): Analysis {
  return host.withChange(new Map(change.map((edit) => [edit.file.path, editedText(edit)]))).analysis(pacer);
}

/**
 * Compares these types, such as a changed one and `allEmbedders` of it, between the analysis of `asker`
 * and `after`. A type that `after` lacks is left out. Names are given as the package of `asker` would write them.
 */
export async function compareTypes(
  asker: FileContext,
  declarations: readonly NodeContext<TypeDeclaration>[],
  after: Analysis,
  { names, singleBuild = false }: ComparisonOptions = {},
): Promise<MemberChanges> {
  const types: TypeChange[] = [];
  const missing: UnresolvedReason[] = [];
  for (const declared of declarations) {
    await after.pacer.yield();
    const { checker, node } = declared;
    const name = typeLabel(asker, declared);
    try {
      const builds = singleBuild
        ? [{ ...declared, type: typeOfDeclaration(checker, node), choice: undefined }]
        : await buildsOfType(declared, names);
      const seen = new Set<string>();
      for (const before of builds) {
        const later = typeAfter(before, after);
        if (!later) continue;
        const members = compareMembers(before, later, names).filter((member) => {
          // Another build that lacks a declaration does not compile, and so has nothing to lose.
          if (before.choice && member.before.kind === 'incomplete') return false;
          return seen.size < seen.add(JSON.stringify(member)).size;
        });
        if (members.length > 0)
          types.push({ id: symbolIdOf(checker, node), name, members, before, after: later });
      }
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      missing.push({ missing: `${name} is not compared: ${error.message}` });
    }
  }
  return { types, missing };
}

/** A type may have moved to another file of its package. */
function typeAfter(before: TypeInBuild, after: Analysis): TypeInBuild | undefined {
  const { choice, file } = before;
  const inFile = (path: string): NodeContext<TypeDeclaration> | undefined => {
    const context = after.load(path, choice);
    const isSamePackage =
      !isUnresolved(context) && context.file.header.packageName === file.header.packageName;
    return isSamePackage ? counterpartOf(before, context) : undefined;
  };
  let found = inFile(file.path);
  const neighbours = found ? undefined : after.snapshot.matchPatterns(['.'], dirname(file.path));
  for (const path of neighbours && !isUnresolved(neighbours) ? neighbours.files : []) found ??= inFile(path);
  return found && { ...found, type: typeOfDeclaration(found.checker, found.node), choice };
}

function typeLabel(asker: FileContext, { checker, node }: NodeContext<TypeDeclaration>): string {
  const pkg = checker.packageOf(node);
  const isNear = pkg.importPath === asker.checker.program.packageOf(asker.file).importPath;
  const qualifier = isNear ? '' : `${pkg.name}.`;
  if (node.kind === 'typeSpec') return qualifier + node.name.name;
  const { receiver, names } = rootOf(node).declaration;
  const outer = [receiver, names[0]].filter(Boolean).join('.');
  return `${node.kind === 'structType' ? 'a struct' : 'an interface'} in ${qualifier}${outer}`;
}
