// Methods that seem to encode the whole struct, and reach only its embedded part.

import type { Evidence } from '../../analysis/encoders/evidence';
import { fieldsLostTo, isPlainData } from '../../analysis/encoders/lost-fields';
import { isTaggedFor } from '../../analysis/encoders/tag-evidence';
import { receiverUseIn } from '../../analysis/encoders/uses/receiver-uses';
import { passesFieldsBack } from '../../analysis/encoders/uses/types-met';
import { isInTest } from '../../analysis/in-test';
import { isDeclared, promotedMethods } from '../../analysis/overrides/method-sets';
import { isWithinMethodOf, methodUsesOf } from '../../analysis/overrides/method-uses';
import { RENDERING_METHOD } from '../../analysis/struct-types';
import { ENCODERS, HOOK_NAMES } from '../../semantics/encoding/libraries/encoders';
import { takeoverOf } from '../../semantics/encoding/model';
import { selectionText } from '../../semantics/members/member-text';
import { isExported } from '../../semantics/types/types';
import type { Node } from '../../syntax/ast';
import { placeOf } from '../../syntax/place';
import { someNode } from '../../syntax/walk';
import { declarationsOf, membersText } from '../messages';
import type { Finding } from '../rule';
import { actionText, withCure, witnessLinks } from './reporting';

/** `func (b *Base) ToJSON()` encodes a `Base`, whatever struct it is called on. */
export async function receiverFindings({ context, subject, isAtUse }: Evidence): Promise<Finding[]> {
  const { checker } = context;
  const { name, span, struct, type, syntax } = subject;
  const own = struct.fields.filter((field) => !field.embedded && isExported(field.name));
  const isData = (): boolean =>
    own.some(({ declaration }) => declaration.tag) || isPlainData(checker, struct);
  if (isAtUse || subject.isDerived || own.length === 0 || isInTest(syntax) || !isData()) return [];
  for (const method of promotedMethods(checker, subject)) {
    const { member, path } = method;
    if (!isDeclared(member) || member.package?.origin === 'standard') continue;
    if (HOOK_NAMES.has(member.name) || RENDERING_METHOD.test(member.name)) continue;
    const use = await receiverUseIn(context, member.declaration);
    if (!use) continue;
    const lost = fieldsLostTo(checker, type, path, use.encoder).filter(
      (each) =>
        each.path.length === 0 &&
        each.member.kind === 'field' &&
        (isTaggedFor(use.encoder, each.member) || isPlainData(checker, struct)),
    );
    const calls = (lost.length > 0 ? await methodUsesOf(context, subject) : []).filter(
      ({ names, at }) => names.includes(member.name) && !isInTest(at.node) && !isWithinMethodOf(at, subject),
    );
    const call = calls.find(({ kind }) => kind === 'call') ?? calls[0];
    if (!call) continue;
    const problem = `the promoted ${selectionText(method)} hands only its own receiver to ${use.encoder.format} ${actionText([use.direction])}, so on ${name} it loses ${membersText(lost)}`;
    return [
      {
        span,
        message: withCure(
          problem,
          `declare ${member.name} on ${name}, or pass the whole value to a function`,
        ),
        related: [
          ...witnessLinks({ kind: 'use', use }),
          ...declarationsOf(lost, 'is lost'),
          {
            place: placeOf(call.at.node),
            message: call.kind === 'call' ? 'it is called here' : `${name} is used as ${call.target} here`,
          },
        ],
      },
    ];
  }
  return [];
}

/** `type plain T` sheds the hook that `T` declares, and keeps the one that `T` would get by promotion. */
export function plainTypeFindings({ context: { checker }, subject, isAtUse }: Evidence): Finding[] {
  const { name, span, struct, type } = subject;
  if (isAtUse || subject.isDerived) return [];
  for (const encoder of ENCODERS) {
    for (const direction of ['pointer', 'decode'] as const) {
      const own = takeoverOf(checker, type, encoder, direction).method;
      const declaration = own?.member.declaration;
      if (
        !own ||
        !declaration ||
        !own.member.name.endsWith(encoder.format) ||
        !passesFieldsBack(checker, own)
      )
        continue;
      const promoted = takeoverOf(checker, struct, encoder, direction).method;
      if (promoted?.member.name !== own.member.name) continue;
      const lost = fieldsLostTo(checker, type, promoted.path, encoder).filter(
        ({ path, member }) => path.length === 0 && !seesTo(declaration, member.name),
      );
      if (lost.length === 0) continue;
      const problem = `the type that ${name}.${own.member.name} defines from ${name} still has the promoted ${selectionText(promoted)}, which runs alone and loses ${membersText(lost)}`;
      return [
        {
          span,
          message: withCure(problem, 'handle the embedded field and the others apart'),
          related: [
            ...declarationsOf([own], 'defines the type'),
            ...declarationsOf([promoted], 'takes over'),
            ...declarationsOf(lost, 'is lost'),
          ],
        },
      ];
    }
  }
  return [];
}

/** A hook may name the field, or declare a struct of its own, which is examined by itself. */
function seesTo(hook: Node, field: string): boolean {
  return someNode(
    hook,
    (node) => node.kind === 'structType' || (node.kind === 'ident' && node.name === field),
  );
}
