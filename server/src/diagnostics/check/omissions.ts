// What keeps the check of a file from being complete.

import type { FileContext } from '../../analysis/analysis';
import type { Declaration } from '../../syntax/declaration';
import { outerSyntaxError } from '../../syntax/outline/outer-syntax';
import { UNNAMED_PACKAGE } from '../../workspace/modules/import-path';
import { isUnresolved, type UnresolvedReason } from '../../workspace/program';

export type Omission =
  | { readonly kind: 'limit' | 'syntax'; readonly offset: number; readonly reason: string }
  | { readonly kind: 'environment'; readonly unresolved: UnresolvedReason };

/** A declaration that lies past a limit, and so was not checked to its end. */
interface RefusedDeclaration {
  readonly declaration: Declaration;
  readonly reason: string;
}

/** Call it after the rules have run, since it counts the packages that they needed and could not have. */
export function omissionsIn(
  context: FileContext,
  refusals: readonly RefusedDeclaration[],
  declarations: readonly Declaration[] = context.file.declarations,
): Omission[] {
  const { file } = context;
  const reachesEnd = declarations.at(-1) === file.declarations.at(-1);
  const refused = new Set(refusals.map(({ declaration }) => declaration));
  const broken =
    declarations.find((each) => !refused.has(each) && file.parse(each).repaired)?.start ??
    (reachesEnd ? outerSyntaxError(file) : undefined);
  return [
    ...refusals.map(
      ({ declaration, reason }): Omission => ({ kind: 'limit', offset: declaration.start, reason }),
    ),
    ...(broken === undefined
      ? []
      : [{ kind: 'syntax', offset: broken, reason: 'it has a syntax error' } as const]),
    ...missingFor(context).map((unresolved): Omission => ({ kind: 'environment', unresolved })),
  ];
}

function missingFor({ analysis, checker: { program }, file }: FileContext): UnresolvedReason[] {
  const { importPath, unresolved } = program.packageOf(file);
  const imported = file.header.imports.map(({ path }) => program.resolveImport(file, path));
  const usesStandardLibrary = imported.some((pkg) => !isUnresolved(pkg) && pkg.origin === 'standard');
  // A go.mod that cannot be read leaves the file in no module.
  const hasNoModule = importPath === UNNAMED_PACKAGE;
  return [
    ...(hasNoModule ? analysis.snapshot.describeEnvironment(file.path).unresolvedReasons : []),
    unresolved,
    usesStandardLibrary ? program.toolchainMismatch : undefined,
    ...imported.filter(isUnresolved),
    // What has no remedy there is a dependency's own fault.
    ...program.unresolvedImports().filter(({ remedy }) => remedy),
  ].filter((reason): reason is UnresolvedReason => reason !== undefined && !reason.isTolerable);
}
