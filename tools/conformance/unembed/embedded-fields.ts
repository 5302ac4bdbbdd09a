import type { Analysis } from '../../../server/src/analysis/analysis';
import { EmbeddedField } from '../../../server/src/analysis/promotion/embedded-field';
import { declarationsWith } from '../../../server/src/analysis/promotion/holders';
import { walk } from '../../../server/src/syntax/walk';
import { isUnresolved, unresolvedText } from '../../../server/src/workspace/program';

/** Every embedded field of a file, those of local and unnamed structs included. */
export function embeddedFieldsIn(analysis: Analysis, path: string): EmbeddedField[] {
  const context = analysis.load(path);
  if (isUnresolved(context)) throw new Error(unresolvedText(context));
  const fields: EmbeddedField[] = [];
  for (const declaration of declarationsWith(context.file, 'struct')) {
    walk(context.file.parse(declaration), (node) => {
      const embedded = node.kind === 'fieldDecl' ? EmbeddedField.of(context, node) : undefined;
      if (embedded) fields.push(embedded);
    });
  }
  return fields;
}
