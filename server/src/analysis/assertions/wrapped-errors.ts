// Follows an error through `fmt.Errorf` with `%w`, behind which only `errors.As` still sees it.

import type { Node } from '../../syntax/ast';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { FileContext } from '../analysis';
import { usesOfValue } from '../facts/value-uses';
import type { TypeTest } from './type-tests';
import { ERRORS_AS, typeTestAt } from './type-tests';

export interface WrappedArrival {
  readonly test: TypeTest;
  readonly isApproximate: boolean;
}

/** Wrappings of one error that are followed. */
const WRAPPINGS = 4;

/** For a call of `fmt.Errorf`. */
export async function testsBehindWrapping(context: FileContext, start: Node): Promise<WrappedArrival[]> {
  const { analysis, checker } = context;
  const found: WrappedArrival[] = [];
  const calls = new Set([start]);
  for (const call of calls) {
    const format = call.kind === 'call' ? call.args[0] : undefined;
    if (call.kind !== 'call' || format?.kind !== 'basicLit' || !format.text.includes('%w')) continue;
    const { uses } = await usesOfValue(context, call, {
      stopAt: (callee) => /^(errors|fmt)\./.test(callee),
      until: (use) => use.isApproximate,
    });
    for (const use of uses) {
      if (use.kind !== 'argument' || use.nested || isTestFile(use.site.path)) continue;
      const site = analysis.resolve(use.site);
      if (site?.checker !== checker) continue;
      const test = use.index === 0 && ERRORS_AS.has(use.callee) ? typeTestAt(checker, site.node) : undefined;
      if (test) found.push({ test, isApproximate: use.isApproximate });
      else if (use.callee === 'fmt.Errorf' && !use.isApproximate && calls.size < WRAPPINGS)
        calls.add(site.node);
    }
  }
  return found;
}
