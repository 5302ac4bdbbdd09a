import type { Pacer } from '../../base/cancellation';
import type { TextEdit } from '../../base/text-edit';
import { expandFile } from '../../refactorings/literals/literal-rewrites';
import type { Checker } from '../../semantics/checker';
import type { CompositeLit } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source-file';
import { isIgnored } from '../ignore';
import { illegalKeys } from '../rules/promoted-key';

/** The edits that fix every `promoted-key` error of a file that can be fixed safely, or those at `offsets`. */
export async function fixPromotedKeys(
  checker: Checker,
  file: SourceFile,
  pacer: Pacer,
  offsets?: ReadonlySet<number>,
): Promise<TextEdit[]> {
  if (file.header.generated) return [];
  const isReported = (literal: CompositeLit): boolean =>
    illegalKeys(checker, literal).some(
      ({ access: { name } }) => offsets?.has(name.start) ?? !isIgnored(file, name.start, 'promoted-key'),
    );
  return (await expandFile(checker, file, pacer, isReported)).edits;
}
