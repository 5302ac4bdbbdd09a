// The finding for the methods that a wrapper hides, which two rules report by the strength of its evidence.

import type { DeclaredStruct } from '../analysis/struct-types';
import type { LostCapability } from '../analysis/wrappers/capabilities';
import { opaqueWriterOf } from '../analysis/wrappers/response-writers';
import { addUnwrap, forwardOptionalMethods } from '../refactorings/wrappers/expose-methods';
import { pathText } from '../semantics/members/member-text';
import { symbolIdOf } from '../semantics/symbol-id';
import { placeOf } from '../syntax/place';
import { enclosing } from '../syntax/walk';
import { listText } from './messages';
import type { Finding, RuleContext } from './rule';
import { functionText } from './witness-text';

/** The best linked come first, and a message stays one readable sentence. */
const MOST_ASSERTIONS = 3;

export function hiddenMethodsFinding(
  context: RuleContext,
  subject: DeclaredStruct,
  all: readonly LostCapability[],
): Finding | undefined {
  const [first] = all;
  if (!first) return undefined;
  const { name, span } = subject;
  const { path } = first.wrapped;
  const lost = all.slice(0, MOST_ASSERTIONS);
  const methods = [
    ...new Map(lost.flatMap(({ hidden }) => hidden).map((each) => [each.name, each])).values(),
  ];
  const names = listText(methods.map((each) => each.name));
  const places = listText([...new Set(lost.map(({ assertion }) => functionText(context, assertion.at)))]);
  const them = methods.length > 1 ? 'them' : 'it';
  const verb = first.strength === 'weak' ? 'would fail' : lost.length > 1 ? 'fail' : 'fails';
  const failure = `assertion${lost.length > 1 ? 's' : ''} for ${them} in ${places} ${verb}`;
  // Of all that ask a writer, only this one tries Unwrap.
  const unwraps = lost.every(({ assertion: { at } }) => {
    const func = enclosing(at.node, 'funcDecl');
    return func && symbolIdOf(at.checker, func).startsWith('net/http.ResponseController.');
  });
  const writer = unwraps ? opaqueWriterOf(context.checker, subject)?.writer : undefined;
  return {
    span,
    message: `${name} hides ${names} of the value in ${pathText(path)}, so the ${failure}. Declare ${names} on ${name}, and forward ${them}`,
    related: [
      ...lost.map(({ assertion, hidden }) => ({
        place: placeOf(assertion.at.node),
        message: `This asks for ${listText(hidden.map((each) => each.name))}`,
      })),
      { place: placeOf(first.assertion.origin.node), message: `${name} is put into an interface here` },
    ],
    lacksWitness: first.strength !== 'sure',
    fixes: async () => [
      ...(await forwardOptionalMethods(
        context,
        subject,
        `Forward ${names} to ${pathText(path)}`,
        path,
        methods,
      )),
      ...(writer ? await addUnwrap(context, subject, path, { kind: 'named', symbol: writer, args: [] }) : []),
    ],
  };
}
