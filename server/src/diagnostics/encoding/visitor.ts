// Runs a rule on the project's structs, and on those of others where the project hands them to a library.

import { Evidence } from '../../analysis/encoders/evidence';
import { encodedArgumentsIn, isForeign } from '../../analysis/encoders/uses/encoded-arguments';
import type { EncoderUse } from '../../analysis/encoders/uses/encoder-uses';
import { isInTest } from '../../analysis/in-test';
import type { DeclaredStruct } from '../../analysis/struct-types';
import { declaredStructAt, embedsAnything } from '../../analysis/struct-types';
import { append } from '../../base/collections';
import type { Struct } from '../../semantics/types/types';
import { placeOf } from '../../syntax/place';
import { fileOf } from '../../syntax/walk';
import type { Finding, Related, Rule } from '../rule';
import { visitStructs } from '../struct-visitor';

/** The findings stand on the struct. */
export type Examination = (evidence: Evidence) => Promise<readonly Finding[]>;

export interface VisitOptions {
  /** The cheap test. By default, that the struct embeds anything. */
  isWorthALook?(struct: Struct): boolean;
  /** For a struct of the project: whether it is examined at this use, as it gets no finding where it is declared. */
  isExaminedAtUse?(use: EncoderUse, subject: DeclaredStruct): boolean;
}

export function visitEncodedStructs(examine: Examination, options: VisitOptions = {}): Rule['visit'] {
  const { isWorthALook = embedsAnything } = options;
  return {
    ...visitStructs(async (subject, context) => {
      for (const finding of await examine(new Evidence(context, subject))) context.report(finding);
    }, isWorthALook),
    async root(root, context): Promise<void> {
      if (root.content.kind === 'typeSpec' || isInTest(root)) return;
      const byStruct = new Map<DeclaredStruct, EncoderUse[]>();
      for (const use of await encodedArgumentsIn(context, root)) {
        const subject = declaredStructAt(context.checker, use.syntax);
        if (!subject || !isWorthALook(subject.struct)) continue;
        if (isForeign(context, use.syntax) || options.isExaminedAtUse?.(use, subject))
          append(byStruct, subject, use);
      }
      for (const [subject, uses] of byStruct) {
        for (const finding of await examine(new Evidence(context, subject, uses)))
          context.report(movedToUse(finding, subject, uses));
      }
    },
  };
}

/** The finding takes the place of its witness, and links to the struct instead. */
function movedToUse(finding: Finding, subject: DeclaredStruct, uses: readonly EncoderUse[]): Finding {
  const places = uses.map(({ origin }) => placeOf(origin.node));
  const isUse = ({ place }: Related): boolean =>
    places.some(({ file, start }) => file === place.file && start === place.start);
  const { start, end } = finding.related.find(isUse)?.place ?? places[0] ?? finding.span;
  const declared = {
    place: { file: fileOf(subject.syntax), ...finding.span },
    message: `${subject.name} is declared here`,
  };
  return {
    ...finding,
    unembed: undefined,
    span: { start, end },
    related: [declared, ...finding.related.filter((each) => !isUse(each))],
  };
}
