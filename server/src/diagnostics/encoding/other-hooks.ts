// Promoted methods that are no marshalers, or that no described library calls, and still speak for the whole struct.

import { mayBeNilWhenDecoded } from '../../analysis/encoders/allocation';
import type { Evidence } from '../../analysis/encoders/evidence';
import { fieldsLostTo } from '../../analysis/encoders/lost-fields';
import { encodersForTag, isTaggedFor } from '../../analysis/encoders/tag-evidence';
import { likelyHooksOf, ownHookUse } from '../../analysis/encoders/uses/own-hooks';
import { nilablePaths } from '../../analysis/fields/nilable-paths';
import { isInTest } from '../../analysis/in-test';
import { referencesTo } from '../../analysis/index/references';
import { qualified } from '../../analysis/index/type-syntax';
import { fatalMethods } from '../../analysis/nil/origin-search';
import type { Checker } from '../../semantics/checker';
import type { Hook } from '../../semantics/encoding/hooks';
import { IS_ZERO, takeover } from '../../semantics/encoding/hooks';
import { ENCODERS } from '../../semantics/encoding/libraries/encoders';
import { TEXT } from '../../semantics/encoding/libraries/methods-only';
import { DATABASE_SQL, GORM, TABLE_NAME } from '../../semantics/encoding/libraries/sql';
import { takeoverOf } from '../../semantics/encoding/model';
import type { Selection } from '../../semantics/members/lookup';
import { pathText, selectionText } from '../../semantics/members/member-text';
import type { Located } from '../../semantics/members/paths';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Field } from '../../semantics/types/types';
import { pointerTo } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import { placeOf } from '../../syntax/place';
import { declarationsOf, membersText } from '../messages';
import type { Finding, Related } from '../rule';
import { unembedCures, withCure, witnessLinks } from './reporting';

function promoted({ context, subject }: Evidence, hook: Hook): Selection | undefined {
  const { method } = takeover(context.checker, pointerTo(subject.type), [hook]);
  return method?.path.length ? method : undefined;
}

function lossFinding(
  { subject: { name, span } }: Evidence,
  problem: string,
  method: Selection,
  lost: readonly Located[],
  links: Related[],
): Finding {
  return {
    span,
    message: withCure(problem, `declare ${method.member.name} on ${name}`),
    related: [
      ...declarationsOf([method], 'speaks for the whole struct'),
      ...declarationsOf(lost, 'is not seen by it'),
      ...links,
    ],
    unembed: unembedCures([method.path], { methods: [method.member.name] }),
  };
}

/** The witness is a field of the struct's type, with a tag option that makes a library ask `IsZero`. */
export async function isZeroFindings(evidence: Evidence): Promise<Finding[]> {
  const { context, subject } = evidence;
  const { syntax, type, name } = subject;
  const method = promoted(evidence, IS_ZERO);
  if (!method || evidence.isAtUse || syntax.kind !== 'typeSpec') return [];
  if (fieldsLostTo(context.checker, type, method.path, TEXT).length === 0) return [];
  for (const { checker, node, file } of await referencesTo(context, syntax, {
    skipsTests: !isInTest(syntax),
  })) {
    const holder = fieldOfType(checker, qualified(node));
    if (!holder) continue;
    for (const encoder of ENCODERS) {
      if (
        !encoder.tag ||
        !isTaggedFor(encoder, holder) ||
        !encodersForTag(checker, file, encoder.tag).includes(encoder)
      )
        continue;
      const option = encoder.zeroOptions?.find((each) =>
        encoder.readTag(holder, checker.program).options.has(each),
      );
      const lost = option ? fieldsLostTo(context.checker, type, method.path, encoder) : [];
      if (lost.length === 0) continue;
      const problem = `${option} leaves a whole ${name} out of ${encoder.format} whenever the promoted ${selectionText(method)} is true, whatever is in ${membersText(lost)}`;
      return [
        lossFinding(evidence, problem, method, lost, [
          { place: placeOf(holder.identifier), message: `${holder.name} has the ${option} option` },
        ]),
      ];
    }
  }
  return [];
}

/** The tagged field whose type is written here, or is a pointer to it. */
function fieldOfType(checker: Checker, written: Expr): Field | undefined {
  const { parent } = written;
  if (parent?.kind === 'unary' || (parent?.kind === 'index' && parent.operand === written))
    return fieldOfType(checker, parent);
  if (parent?.kind !== 'fieldDecl' || !parent.tag || parent.parent?.kind !== 'structType') return undefined;
  const struct = resolveType(checker, parent.parent);
  return struct.kind === 'struct'
    ? struct.fields.find(({ declaration }) => declaration === parent)
    : undefined;
}

/** A struct that is only read may embed a model for its table, so the witness must write it, or migrate it. */
export async function tableNameFindings(evidence: Evidence): Promise<Finding[]> {
  const { context, subject } = evidence;
  const method = promoted(evidence, TABLE_NAME);
  const lost = method ? fieldsLostTo(context.checker, subject.type, method.path, GORM) : [];
  if (!method || lost.length === 0) return [];
  const use = (await evidence.uses()).find(
    ({ encoder, callee, isInField }) =>
      encoder === GORM && !isInField && /\.(Create\w*|Save|AutoMigrate)$/.test(callee ?? ''),
  );
  const problem = `gorm takes the table of ${subject.name} from the promoted ${selectionText(method)}, so its rows go to the embedded model's table`;
  return use ? [lossFinding(evidence, problem, method, lost, witnessLinks({ kind: 'use', use }))] : [];
}

/** `reported` are the methods that a described library is known to call. */
export async function ownHookFindings(
  evidence: Evidence,
  reported: readonly Selection[],
): Promise<Finding[]> {
  const { context, subject } = evidence;
  const paths = new Set(reported.map(({ path }) => pathText(path)));
  const findings: Finding[] = [];
  for (const method of evidence.isAtUse ? [] : likelyHooksOf(context.checker, subject.type)) {
    const lost = fieldsLostTo(context.checker, subject.type, method.path, TEXT).filter(
      // A wrapper that adds no field loses only what the type within loses.
      ({ path }) => path.length === 0,
    );
    const use =
      lost.length > 0 && !paths.has(pathText(method.path)) && (await ownHookUse(context, subject, method));
    if (!use) continue;
    paths.add(pathText(method.path));
    const problem = `${subject.name} is handed to code that asks for ${method.member.name}, which runs only the promoted ${selectionText(method)}, and loses ${membersText(lost)}`;
    findings.push(
      lossFinding(evidence, problem, method, lost, [
        { place: placeOf(use.origin.node), message: 'it is handed over here' },
      ]),
    );
  }
  return findings;
}

/** A decoder allocates the struct, and not the embedded pointer through which its hook is promoted. */
export async function nilHookFindings(evidence: Evidence): Promise<Finding[]> {
  const { context, subject } = evidence;
  const { name, span, type } = subject;
  for (const encoder of [...ENCODERS, DATABASE_SQL]) {
    const { method } = takeoverOf(context.checker, type, encoder, 'decode');
    const pointer = method?.path.find((field) => field.type().kind === 'pointer');
    if (!method || !pointer) continue;
    const use = (await evidence.uses()).find(
      (each) =>
        each.encoder === encoder &&
        each.direction === 'decode' &&
        !each.isInlined &&
        (each.isInField || !encoder.hooksOnlyInFields),
    );
    if (!use || !(await mayBeNilWhenDecoded(evidence, encoder.format, pointer))) continue;
    const problem = `${encoder.format} decoding of ${name} calls the promoted ${selectionText(method)} while ${pointer.name} is nil`;
    return [
      {
        span,
        message: withCure(problem, `embed it by value, or declare ${method.member.name} on ${name}`),
        related: [...declarationsOf([method], 'gets a nil receiver'), ...witnessLinks({ kind: 'use', use })],
      },
    ];
  }
  return [];
}

/** The struct's own hook is called on a zero value too. */
export async function unallocatedHookFindings(evidence: Evidence): Promise<Finding[]> {
  const { checker } = evidence.context;
  const { name, span, type } = evidence.subject;
  const paths = nilablePaths(checker, type, 1);
  for (const encoder of paths.length > 0 ? ENCODERS : []) {
    const { method } = takeoverOf(checker, type, encoder, 'decode');
    const hook = method?.path.length === 0 && method.member.kind === 'method' ? method.member : undefined;
    if (hook?.declaration?.kind !== 'funcDecl') continue;
    for (const path of paths) {
      const [field] = path;
      const value = { site: hook.declaration.name, holder: { type: pointerTo(type), path } };
      const fault = fatalMethods(checker, value, [hook])[0]?.use;
      const witness = fault && (await evidence.use(encoder, ['decode']));
      if (!field || !witness || !(await mayBeNilWhenDecoded(evidence, encoder.format, field))) continue;
      const problem = `${encoder.format} decoding of ${name} panics, as its ${hook.name} goes through the embedded ${field.name} while that is nil`;
      return [
        {
          span,
          message: withCure(problem, `set ${field.name} in ${hook.name} first`),
          related: [
            { place: placeOf(fault), message: `this goes through ${field.name}` },
            ...witnessLinks(witness),
          ],
        },
      ];
    }
  }
  return [];
}
