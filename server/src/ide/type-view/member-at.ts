import { selectionsOf } from '../../edits/printing/member-paths';
import type { Checker } from '../../semantics/checker';
import { accessAt } from '../../semantics/expressions/selections';
import { selectionText } from '../../semantics/members/member-text';
import type { SourceFile } from '../../syntax/source-file';
import { nodeAt } from '../../syntax/walk';

/** The selector of the member that is used or declared at the offset, from the type that `subjectNear` finds there. */
export function memberAt(checker: Checker, file: SourceFile, offset: number): string | undefined {
  const name = nodeAt(file, offset);
  if (name?.kind !== 'ident') return undefined;
  const { parent } = name;
  if (parent?.kind === 'fieldDecl' && parent.names.includes(name)) return name.name;
  if ((parent?.kind === 'funcDecl' || parent?.kind === 'methodSpec') && parent.name === name)
    return name.name;
  const [selection] = selectionsOf(accessAt(checker, name)?.lookup);
  return selection && selectionText(selection);
}
