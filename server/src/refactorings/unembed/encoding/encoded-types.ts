// Which of the types that have the field meet an encoder or fmt.

import type { Cure } from '../../../../../shared/unembed';
import type { FileContext, NodeContext } from '../../../analysis/analysis';
import { encodersByTags, encodersForTag } from '../../../analysis/encoders/tag-evidence';
import { FLOW_WITH_TESTS, structsEncodedAt } from '../../../analysis/encoders/uses/encoder-uses';
import { encoderCallOf, isLibraryFunction } from '../../../analysis/encoders/uses/library-calls';
import { usesOfType } from '../../../analysis/facts/value-uses';
import type { TypeDeclaration } from '../../../analysis/index/all-embedders';
import { typeOfDeclaration } from '../../../analysis/index/all-embedders';
import type { Conversion } from '../../../analysis/promotion/conversions';
import type { EmbeddedField } from '../../../analysis/promotion/embedded-field';
import { traceValue } from '../../../analysis/promotion/value-trace';
import { structDeclarationOf } from '../../../analysis/struct-types';
import { remember } from '../../../base/collections';
import type { Direction, Encoder } from '../../../semantics/encoding/encoder';
import { encoderName } from '../../../semantics/encoding/encoder';
import { IS_ZERO } from '../../../semantics/encoding/hooks';
import { ENCODERS } from '../../../semantics/encoding/libraries/encoders';
import { BINARY, FMT, TEXT } from '../../../semantics/encoding/libraries/methods-only';
import { DATABASE_SQL } from '../../../semantics/encoding/libraries/sql';
import { tagValue } from '../../../semantics/encoding/tags';
import { calledFunction } from '../../../semantics/expressions/callees';
import { symbolIdOf } from '../../../semantics/symbol-id';
import { resolveType } from '../../../semantics/types/type-expressions';
import type { Type } from '../../../semantics/types/types';
import { dereference, pointerTo } from '../../../semantics/types/types';
import type { Node } from '../../../syntax/ast';
import { fileOf } from '../../../syntax/walk';
import { holdsLock } from '../../methods/receiver';
import type { Demand } from '../methods/demand';
import { hookDemands } from '../methods/demand';
import type { Survey } from '../survey';
import { declarationPlace, elementOf, hasOwn } from '../survey';

export interface EncodedType extends NodeContext<TypeDeclaration> {
  readonly encoder: Encoder;
  readonly direction: Direction;
  /** Whether it is flattened into an outer struct, so that its own methods are not called. */
  readonly isInlined: boolean;
  /** The expression or the tag that shows it. */
  readonly evidence: Node;
}

export interface EncoderFindings {
  readonly types: readonly EncodedType[];
  /** Whether a template gets a value, and may select its members by their names. */
  readonly meetsTemplate: boolean;
}

const TEMPLATE_CALL = /^(text|html)\/template\.Template\.Execute/;

export async function findEncodedTypes(embedded: EmbeddedField, survey: Survey): Promise<EncoderFindings> {
  const found = new Map<string, EncodedType>();
  const add = (context: FileContext, type: Type, how: Omit<EncodedType, keyof NodeContext>): void => {
    const node = structDeclarationOf(dereference(type));
    if (!node || !embedded.isIn(context.checker, type)) return;
    const { encoder, direction, isInlined } = how;
    const key = `${declarationPlace(node)} ${encoderName(encoder)} ${encoder.tag} ${direction} ${isInlined}`;
    remember(found, key, () => ({
      ...how,
      analysis: context.analysis,
      checker: context.checker,
      file: fileOf(node),
      node,
    }));
  };
  const addTagged = (
    context: FileContext,
    type: Type,
    encoders: readonly Encoder[],
    evidence: Node,
  ): void => {
    for (const encoder of encoders)
      for (const direction of ['pointer', 'decode'] as const)
        add(context, type, { encoder, direction, isInlined: false, evidence });
  };

  let meetsTemplate = false;
  const isWorthFollowing = survey.wrappings.length > 0 || survey.conversions.some(mayReachLibrary);
  for (const declared of survey.types) {
    const { analysis, checker, file, node } = declared;
    const type = typeOfDeclaration(checker, node);
    await analysis.pacer.yield();
    // The search from a type that has the field itself leads through all that embed it.
    const isRoot = isWorthFollowing && node.kind !== 'interfaceType' && hasOwn(embedded, checker, type);
    for (const use of isRoot ? (await usesOfType(declared, node, FLOW_WITH_TESTS)).uses : []) {
      if (analysis.pacer.isDue) await analysis.pacer.yield();
      meetsTemplate ||= use.kind === 'argument' && TEMPLATE_CALL.test(use.callee);
      for (const { origin, syntax, encoder, direction, isInlined } of structsEncodedAt(declared, use))
        add(origin, typeOfDeclaration(origin.checker, syntax), {
          encoder,
          direction,
          isInlined,
          evidence: origin.node,
        });
    }
    addTagged(
      declared,
      type,
      encodersByTags(checker, type, file),
      node.kind === 'typeSpec' ? node.name : node,
    );
  }
  for (const container of survey.containers) {
    const { checker, file, node } = container;
    const struct = node.parent?.kind === 'structType' ? resolveType(checker, node.parent) : undefined;
    const field =
      struct?.kind === 'struct' ? struct.fields.find((each) => each.declaration === node) : undefined;
    const tags = new Set(
      ENCODERS.flatMap(({ tag }) => (field && tag && (tagValue(field, tag) ?? '-') !== '-' ? [tag] : [])),
    );
    const encoders = [...tags].flatMap((tag) => encodersForTag(checker, file, tag).slice(0, 1));
    addTagged(container, elementOf(resolveType(checker, node.type)), encoders, node);
  }
  // The search by type covers one build. A call in another shows here.
  for (const conversion of survey.conversions) {
    const { checker, node, type } = conversion;
    const call = node.parent?.kind === 'call' ? node.parent : undefined;
    const func = call && calledFunction(checker, call);
    const encoderCall = func && encoderCallOf(symbolIdOf(checker, func), call.args.indexOf(node));
    if (!encoderCall || encoderCall.encoder.configured) continue;
    const direction =
      encoderCall.operation === 'decode' ? 'decode' : type.kind === 'pointer' ? 'pointer' : 'value';
    add(conversion, type, { encoder: encoderCall.encoder, direction, isInlined: false, evidence: node });
  }
  return { types: [...found.values()], meetsTemplate };
}

/** A value that never leaves its own type, or only for an assertion such as `var _ I = T{}`, meets no library. */
function mayReachLibrary({ checker, kind, node, result }: Conversion & FileContext): boolean {
  if (kind !== 'assignment') return kind === 'constraint';
  const { exits, sinks } = traceValue(checker, node, isLibraryFunction);
  return result !== undefined || exits.length + sinks.length > 0;
}

/** A type that is written by a method must still be read by its counterpart, so both directions count. */
export function encoderDemands(types: readonly EncodedType[], { containers }: Survey): Demand[] {
  return types.flatMap(({ analysis, checker, file, node, encoder, direction, isInlined, evidence }) => {
    if (isInlined) return [];
    const type = typeOfDeclaration(checker, node);
    const base = { analysis, checker, file, at: evidence, purpose: `by ${encoderName(encoder)}` };
    const { marshalers, unmarshalers, callbacks = [], zeroOptions = [] } = encoder;
    const asksForZero = containers.some(({ node: { tag } }) =>
      zeroOptions.some((option) => tag?.text.includes(option)),
    );
    // Where it is not known that only pointers are handed over, a value keeps its methods too.
    const keepsValue = direction === 'value' || (encoder !== FMT && !holdsLock(checker, type));
    return [...(keepsValue ? [type] : []), pointerTo(type)].flatMap((receiver) =>
      [
        marshalers,
        unmarshalers,
        ...callbacks.map((hook) => [hook]),
        ...(asksForZero ? [[IS_ZERO]] : []),
      ].flatMap((hooks) => hookDemands({ ...base, type: receiver }, hooks)),
    );
  });
}

/** The methods that the cure of a finding gives up. */
export function droppedMethods({ methods = [], format }: Cure = {}): Set<string> {
  const hooks = [...ENCODERS, FMT, TEXT, BINARY, DATABASE_SQL]
    .filter((encoder) => encoder.format === format)
    .flatMap(({ marshalers, unmarshalers }) => [...marshalers, ...unmarshalers]);
  return new Set([...methods, ...hooks.map(({ name }) => name)]);
}
