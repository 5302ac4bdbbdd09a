// Gives the field's own declaration a name, and the tags that keep its keys.

import { spanOf } from '../../../base/span';
import type { TextEdit } from '../../../base/text-edit';
import type { FieldDecl } from '../../../syntax/ast';

export interface FieldEdit {
  readonly declaration: FieldDecl;
  readonly name: string;
  readonly edits: readonly TextEdit[];
}

/** `newTag` is without its quotes. By default, the tag stays as it is. */
export function fieldEdit(declaration: FieldDecl, name: string, newTag?: string): FieldEdit {
  const { start, end, tag } = declaration;
  const edits: TextEdit[] = [{ start, end: start, text: `${name} ` }];
  if (newTag !== undefined) {
    const text = /[`\n]/.test(newTag) ? JSON.stringify(newTag) : `\`${newTag}\``;
    edits.push(tag ? { ...spanOf(tag), text } : { start: end, end, text: ` ${text}` });
  }
  return { declaration, name, edits };
}
