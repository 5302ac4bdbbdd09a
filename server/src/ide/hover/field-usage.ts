// What an embedded field brings: the members in use, and the interfaces that its struct owes to it.

import { conversionsAt } from '../../analysis/promotion/conversions';
import type { EmbeddedField } from '../../analysis/promotion/embedded-field';
import type { MemberUse } from '../../analysis/promotion/field-search';
import { FieldSearch, visitDeclarations } from '../../analysis/promotion/field-search';
import { append } from '../../base/collections';
import { identifierOf } from '../../semantics/members/owners';
import { typeSymbolId } from '../../semantics/symbol-id';
import { typeNameText } from '../../semantics/types/type-text';
import type { Line } from '../rich-text';
import { code, joinLines } from '../rich-text';
import type { NamedInterface } from './promoted-interfaces';
import { interfacesThrough } from './promoted-interfaces';

const LISTED_NAMES = 12;

/** The lines for the hover on an embedded field. They take a search, which the pacer can cancel. */
export async function fieldUsageLines(embedded: EmbeddedField): Promise<Line[]> {
  const search = await FieldSearch.start(embedded);
  const uses = new Map<string, MemberUse[]>();
  const converted = new Map<string, NamedInterface>();
  await visitDeclarations(search.holders.declarations, (node, within) => {
    const { checker } = within;
    const use = search.referenceAt(within, node);
    if (use) append(uses, use.selection.member.name, use);
    for (const { target } of conversionsAt(checker, node, (type) => embedded.isIn(checker, type)))
      if (target.kind === 'named') converted.set(typeSymbolId(target.symbol), { checker, type: target });
  });
  const members = [...uses]
    .sort(([a, first], [b, second]) => second.length - first.length || (a < b ? -1 : 1))
    .map(
      ([name, all]): Line => [
        code(name, all[0] && identifierOf(all[0].selection.member)),
        ` (${all.length})`,
      ],
    );
  const from = embedded.field.package;
  const interfaces = (await interfacesThrough(search, [...converted.values()])).map(
    ({ symbol }): Line => [
      code(
        typeNameText(symbol, symbol.package?.identity === from.identity ? symbol.package : from),
        symbol.spec?.name,
      ),
    ],
  );
  const isWhole = search.holders.unreadable.length === 0;
  return [
    ...(members.length > 0 ? [['In use through it: ', ...listed(members)]] : []),
    ...(members.length === 0 && isWhole && search.names.size > 0
      ? [['No selector or key passes through it.']]
      : []),
    ...(interfaces.length > 0
      ? [
          [
            'Only through it, ',
            embedded.spec ? code(embedded.holderName) : embedded.holderName,
            ' satisfies ',
            ...listed(interfaces),
          ],
        ]
      : []),
  ];
}

function listed(items: readonly Line[]): Line {
  const rest = items.length - LISTED_NAMES;
  return [...joinLines(items.slice(0, LISTED_NAMES), ', '), rest > 0 ? `, and ${rest} more.` : '.'];
}
