// Where Un-embed is offered. An offer costs nothing: its edit is worked out only when someone wants it.

import type { Cure } from '../../../shared/unembed';
import type { FileContext } from '../analysis/analysis';
import { EmbeddedField } from '../analysis/promotion/embedded-field';
import { withinLimits } from '../base/limits';
import type { Diagnostic } from '../diagnostics/runner';
import { ownProtectionOf } from '../edits/safety/protected-files';
import { declarationPlace } from '../refactorings/unembed/survey';
import { enclosing, nodeAt } from '../syntax/walk';

export interface UnembedOffer {
  readonly embedded: EmbeddedField;
  readonly cure: Cure | undefined;
  /** The diagnostics that it cures. Empty for the refactoring. */
  readonly fixes: readonly Diagnostic[];
}

/** The cures of these diagnostics, and then the refactoring where the offset is on an embedded field. */
export function unembedOffers(
  context: FileContext,
  offset: number,
  diagnostics: readonly Diagnostic[],
): UnembedOffer[] {
  const offers = new Map<string, UnembedOffer>();
  for (const diagnostic of new Set(diagnostics)) {
    for (const { field, ...cure } of diagnostic.unembed ?? []) {
      const embedded = EmbeddedField.declaring(context.analysis, field);
      if (!embedded || ownProtectionOf(context.analysis.snapshot, embedded.context.file.path)) continue;
      const key = `${declarationPlace(field.identifier)} ${JSON.stringify(cure)}`;
      offers.set(key, { embedded, cure, fixes: [...(offers.get(key)?.fixes ?? []), diagnostic] });
    }
  }
  const embedded = withinLimits(() => {
    const node = nodeAt(context.file, offset);
    const field = node?.kind === 'fieldDecl' ? node : node && enclosing(node, 'fieldDecl');
    return field && EmbeddedField.of(context, field);
  });
  return [...offers.values(), ...(embedded ? [{ embedded, cure: undefined, fixes: [] }] : [])];
}
