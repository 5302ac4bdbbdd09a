import type { FileContext } from '../analysis/analysis';
import type { DeclaredMethod } from '../analysis/overrides/method-sets';
import { methodUsesOf } from '../analysis/overrides/method-uses';
import { isMethodUsed } from '../analysis/overrides/near-overrides';
import type { DeclaredStruct } from '../analysis/struct-types';
import { assertionsMetBy } from '../analysis/wrappers/assertions';

/** Whether nothing in the project can run a method: no selector, no interface and no assertion. */
export async function isNeverCalled(
  context: FileContext,
  subject: DeclaredStruct,
  method: DeclaredMethod,
): Promise<boolean> {
  const { name } = method;
  return (
    !(await isMethodUsed(context, subject, method)) &&
    !(await methodUsesOf(context, subject)).some(({ names }) => names.includes(name)) &&
    !(await assertionsMetBy(context, subject)).some(({ methods }) =>
      methods.some((each) => each.name === name),
    )
  );
}
