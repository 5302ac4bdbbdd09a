// The parameters without which a message cannot be understood.

import { Position, Range } from './library';
import { isRecord } from './settings';

type ParamsSchema = Readonly<Record<string, (value: unknown) => boolean>>;

const DOCUMENT: ParamsSchema = { textDocument: (value) => isRecord(value) && typeof value.uri === 'string' };
const AT_POSITION: ParamsSchema = { ...DOCUMENT, position: Position.is };
const IN_RANGE: ParamsSchema = { ...DOCUMENT, range: Range.is };
const HIERARCHY_ITEM: ParamsSchema = {
  item: (value) => isRecord(value) && typeof value.uri === 'string' && Range.is(value.selectionRange),
};

const SHAPES: ReadonlyMap<string, ParamsSchema> = new Map([
  ['initialize', { capabilities: isRecord }],
  ['textDocument/didOpen', { textDocument: (value) => hasText(value) && typeof value.uri === 'string' }],
  ['textDocument/didChange', { ...DOCUMENT, contentChanges: areChanges }],
  ['textDocument/didClose', DOCUMENT],
  ['textDocument/hover', AT_POSITION],
  ['textDocument/references', AT_POSITION],
  ['textDocument/definition', AT_POSITION],
  ['textDocument/declaration', AT_POSITION],
  ['textDocument/prepareTypeHierarchy', AT_POSITION],
  ['textDocument/codeAction', IN_RANGE],
  ['textDocument/inlayHint', IN_RANGE],
  ['textDocument/codeLens', DOCUMENT],
  ['textDocument/diagnostic', DOCUMENT],
  ['typeHierarchy/supertypes', HIERARCHY_ITEM],
  ['typeHierarchy/subtypes', HIERARCHY_ITEM],
]);

/** The name of the first parameter that is missing or malformed. */
export function badParameter(method: string, params: unknown): string | undefined {
  const shape = Object.entries(SHAPES.get(method) ?? {});
  return shape.find(([name, fits]) => !isRecord(params) || !fits(params[name]))?.[0];
}

function hasText(value: unknown): value is Readonly<Record<string, unknown>> {
  return isRecord(value) && typeof value.text === 'string';
}

function areChanges(value: unknown): boolean {
  return (
    Array.isArray(value) &&
    value.every((change) => hasText(change) && (change.range === undefined || Range.is(change.range)))
  );
}
