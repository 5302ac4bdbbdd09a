// The builds of a file in which a computation could give another result.

import { basename } from 'node:path';
import type { FileContext } from '../../analysis/analysis';
import { Checker } from '../../semantics/checker';
import type { Declaration } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import { rootOf } from '../../syntax/walk';
import { isUnresolved } from '../../workspace/program';
import type { Action, AvailableAction } from '../action';
import { hasChange } from '../action';
import { declarationsElsewhere, isConstrained } from './other-builds';
export interface OtherBuild extends FileContext {
  /** A file of that build, with its own version of a declaration that the work used. */
  readonly rival: SourceFile;
}

/**
 * Does the work with a new checker, whose tables then show the declarations that it used. Gives the file in
 * a build for each other version of those. Most code uses none that has one.
 */
export async function buildsThatMayDiffer(
  context: FileContext,
  work: (context: FileContext) => unknown,
): Promise<OtherBuild[]> {
  const { analysis, checker, file } = context;
  const tracer = new Checker(checker.program);
  await work({ ...context, checker: tracer });
  const used = new Set<Declaration>();
  for (const table of [tracer.denotedTypes, tracer.valueTypes, tracer.variableTypes, tracer.signatures])
    for (const node of table.keys()) used.add(rootOf(node).declaration);

  const builds = new Map<Checker, OtherBuild>();
  for (const { file: declaring, names, receiver } of used) {
    if (declaring === file || !isConstrained(declaring)) continue;
    const pkg = checker.program.packageOf(declaring);
    for (const rival of names.flatMap((name) => declarationsElsewhere(checker, file, pkg, name))) {
      if (rival.receiver !== receiver) continue;
      await analysis.pacer.yield();
      const other = analysis.load(file.path, { including: [rival.file], excluding: [] });
      if (!isUnresolved(other) && other.file === file && other.checker !== checker)
        builds.set(other.checker, { ...other, rival: rival.file });
    }
  }
  return [...builds.values()];
}

/** The actions that `find` gives. One that it would make differently in another build of the file is refused. */
export async function actionsInEveryBuild(
  context: FileContext,
  find: (checker: Checker) => Action[],
): Promise<Action[]> {
  let actions = find(context.checker);
  if (!actions.some(hasChange)) return actions;
  const keyOf = ({ change }: AvailableAction): string => JSON.stringify(change.map(({ edits }) => edits));
  for (const { checker, rival } of await buildsThatMayDiffer(context, ({ checker }) => find(checker))) {
    await context.analysis.pacer.yield();
    const there = new Set(find(checker).filter(hasChange).map(keyOf));
    const reason = `the code means something else in a build with ${basename(rival.path)}`;
    actions = actions.map((action) =>
      !hasChange(action) || there.has(keyOf(action)) ? action : { title: action.title, reason },
    );
  }
  return actions;
}
