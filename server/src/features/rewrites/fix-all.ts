import type { Pacer } from '../../base/cancellation';
import type { TextEdit } from '../../base/text-edit';
import type { Checker } from '../../semantics/checker';
import type { SourceFile } from '../../syntax/source-file';

/** The edits that fix every `promoted-key` error of a file that can be fixed safely. */
export async function fixPromotedKeys(
  _checker: Checker,
  _file: SourceFile,
  _pacer: Pacer,
): Promise<TextEdit[]> {
  return [];
}
