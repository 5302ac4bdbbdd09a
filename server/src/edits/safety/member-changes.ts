// If these declarations change, which lookups and method sets change with them, and on which types?

import type { Analysis, FileContext, NodeContext } from '../../analysis/analysis';
import type { TypeDeclaration } from '../../analysis/index/all-embedders';
import { LimitExceeded } from '../../base/limits';
import { rootOf } from '../../syntax/walk';
import type { UnresolvedReason } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { SourceChange } from '../source-change';
import { editedText } from '../source-change';
import type { MemberChange, MemberName } from './member-table';
import { compareMembers } from './member-table';
import type { TypeInBuild } from './type-builds';
import { buildsOfType, counterpartOf, typeInBuild } from './type-builds';
/** The names that resolve differently on one type. */
export interface TypeChange {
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

/** The workspace as it would be after the change. Nothing is written. */
export function analysisAfter({ host, pacer }: Analysis, change: SourceChange): Analysis {
  return host.withChange(new Map(change.map((edit) => [edit.file.path, editedText(edit)]))).analysis(pacer);
}

/**
 * Compares `names` on these types, such as a changed one and `allEmbedders` of it, between the analysis of
 * `context` and `after`, in every build that can give them other members. A type that `after` lacks is left out.
 * Types are named as the package of `context` would write them.
 */
export async function compareTypes(
  context: FileContext,
  declarations: readonly NodeContext<TypeDeclaration>[],
  after: Analysis,
  names: readonly MemberName[],
): Promise<MemberChanges> {
  const types: TypeChange[] = [];
  const missing: UnresolvedReason[] = [];
  for (const declared of declarations) {
    await after.pacer.yield();
    const name = typeLabel(context, declared);
    try {
      const seen = new Set<string>();
      for (const before of await buildsOfType(declared, names)) {
        const later = typeAfter(before, after);
        if (!later) continue;
        const members = compareMembers(before, later, names).filter((member) => {
          // Another build that lacks a declaration does not compile, and so has nothing to lose.
          if (before.choice && member.before.kind === 'incomplete') return false;
          return seen.size < seen.add(JSON.stringify(member)).size;
        });
        if (members.length > 0) types.push({ name, members, before, after: later });
      }
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      missing.push({ missing: `${name} is not compared: ${error.message}` });
    }
  }
  return { types, missing };
}

function typeAfter(before: TypeInBuild, after: Analysis): TypeInBuild | undefined {
  const { choice, file } = before;
  const context = after.load(file.path, choice);
  const found = isUnresolved(context) ? undefined : counterpartOf(before, context);
  return found && typeInBuild(found, choice);
}

function typeLabel(context: FileContext, { checker, node }: NodeContext<TypeDeclaration>): string {
  const pkg = checker.packageOf(node);
  const isNear = pkg.importPath === context.checker.program.packageOf(context.file).importPath;
  const qualifier = isNear ? '' : `${pkg.name}.`;
  if (node.kind === 'typeSpec') return qualifier + node.name.name;
  const { receiver, names } = rootOf(node).declaration;
  const outer = [receiver, names[0]].filter(Boolean).join('.');
  return `${node.kind === 'structType' ? 'a struct' : 'an interface'} in ${qualifier}${outer}`;
}
