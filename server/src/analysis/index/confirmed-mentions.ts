import { basename } from 'node:path';
import type { Pacer } from '../../base/cancellation';
import { LimitExceeded, refusalOr } from '../../base/limits';
import type { SourceFile } from '../../syntax/source-file';
import type { UnresolvedReason } from '../../workspace/program';
import { mentionsIn } from './mentions';

/** What `confirm` finds at each mention of a name. A mention that lies past a limit gives the reason instead. */
export async function confirmedMentions<Use>(
  file: SourceFile,
  name: string,
  pacer: Pacer,
  confirm: (offset: number) => Use | undefined,
): Promise<(Use | UnresolvedReason)[]> {
  const uses: (Use | UnresolvedReason)[] = [];
  for (const { offset } of (await mentionsIn(file, pacer)).get(name) ?? []) {
    await pacer.yield();
    const use = refusalOr(() => confirm(offset));
    if (use instanceof LimitExceeded)
      uses.push({ missing: `${basename(file.path)} is not read in full: ${use.message}` });
    else if (use) uses.push(use);
  }
  return uses;
}
