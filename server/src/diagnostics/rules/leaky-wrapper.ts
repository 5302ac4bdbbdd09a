// Callers probe a wrapper for optional methods, and find too many or too few.

import { isInTest } from '../../analysis/in-test';
import {
  effectiveOverrides,
  leavesOutPath,
  methodsReachedFrom,
  onlyForwards,
} from '../../analysis/overrides/method-bodies';
import type { DeclaredMethod } from '../../analysis/overrides/method-sets';
import { isDeclared, methodNamed, overrideBy } from '../../analysis/overrides/method-sets';
import type { MethodUse } from '../../analysis/overrides/method-uses';
import { methodUsesOf } from '../../analysis/overrides/method-uses';
import type { DeclaredStruct } from '../../analysis/struct-types';
import { hidesOnPurpose, lostCapabilitiesOf } from '../../analysis/wrappers/capabilities';
import { isPutBack } from '../../analysis/wrappers/remedies';
import { opaqueWriterOf } from '../../analysis/wrappers/response-writers';
import { Refusal } from '../../edits/refusal';
import type { NewMethod, Writer } from '../../refactorings/methods/new-methods';
import { addUnwrap } from '../../refactorings/wrappers/expose-methods';
import { addToWrapper, standardName } from '../../refactorings/wrappers/wrapper-methods';
import type { Checker } from '../../semantics/checker';
import type { Selection } from '../../semantics/members/lookup';
import { isInMethodSet } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import { isSameMember, lastStep } from '../../semantics/members/paths';
import { lookupMethod } from '../../semantics/members/well-known';
import { namedTypeId } from '../../semantics/symbol-id';
import type { Type } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import { hiddenMethodsFinding } from '../hidden-methods';
import { declarationsOf, listText, membersText } from '../messages';
import type { Finding, Rule, RuleContext, RuleExplanation } from '../rule';
import { visitStructs } from '../struct-visitor';

const EXPLANATION: RuleExplanation = {
  example: `package main

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"reflect"
)

type loud struct{ bytes.Buffer }

func (l *loud) Write(p []byte) (int, error) { return l.Buffer.Write(bytes.ToUpper(p)) }

type timed struct {
	http.ResponseWriter
	millis int
}

func main() {
	var out loud
	fmt.Fprint(&out, "one ")
	io.WriteString(&out, "two")
	fmt.Println(out.String())

	w := &timed{ResponseWriter: httptest.NewRecorder()}
	fmt.Println(reflect.ValueOf(w).MethodByName("Flush").IsValid())
}
`,
  problem: [
    '`io.WriteString` prefers the promoted `WriteString`, which never calls `loud.Write`. And an',
    'embedded interface promotes only its own methods, so `timed` cannot flush:',
  ],
  output: `ONE two
false
`,
  findings: [
    'main.go:12:6: io.WriteString and io.Copy can skip loud.Write by way of the promoted Buffer.WriteString and Buffer.ReadFrom. Declare them on loud too (leaky-wrapper)',
    'main.go:16:6: timed hides Flush and Hijack of the writer in ResponseWriter, and has no Unwrap by which http.ResponseController could find them (leaky-wrapper)',
  ],
  details: [
    'A wrapper of `net.PacketConn` that hides `SetReadBuffer` and `SyscallConn` is reported too, as a',
    'hint unless it is used as a `net.PacketConn`. Where a hidden method is likely to be asked for,',
    '`lost-capability` reports it instead. Where the link to the assertion is weak, this rule reports',
    'a wrapper of any interface, as a hint. The findings are hints too in tests, and on a private',
    'writer that serves only as a two-way stream.',
    '',
    '**Silent** where the wrapper declares the fast paths too, or its override does nothing but',
    'forward. A writer is left alone if it has `Unwrap`, or both `Flush` and `Hijack`; if it embeds one',
    'of them beside the writer; if the code that hands it on asks for them and puts them back; if it',
    'holds the whole response back; and as the anonymous',
    '`struct{ http.ResponseWriter }`, which hides them on purpose. A socket is left alone if it has `Unwrap`.',
  ],
  cure: [
    'One quick fix sends the fast paths through the override. Another adds `Unwrap`, and `--fix` never',
    "applies it: a flush then goes round the wrapper's `Write` and `WriteHeader`. `Unwrap` serves",
    '`http.ResponseController`; code that asserts `w.(http.Flusher)` needs a `Flush` method.',
  ],
};

export const LEAKY_WRAPPER: Rule = {
  code: 'leaky-wrapper',
  severity: 'information',
  summary: "A promoted method skips a wrapper's `Write` or `Read`, or `Flush` and `Hijack` are lost.",
  explanation: EXPLANATION,
  visit: visitStructs(async (subject, context) => {
    const findings = [...promotedFastPaths(context, subject), ...(await hiddenMethods(context, subject))];
    // A test's wrapper serves that test alone.
    for (const finding of findings)
      context.report({ ...finding, lacksWitness: finding.lacksWitness || isInTest(subject.syntax) });
  }),
};

// io.Copy and io.WriteString prefer a fast path. A promoted one never calls the wrapper's own Write or Read.

interface FastPath {
  readonly name: string;
  readonly signature: RegExp;
  readonly caller: string;
  readonly parameter: string;
  /** The body of a method that does the same by way of the override. `io` spells a name of that package. */
  detour(self: string, io: (name: string) => string): string;
}

const TRANSFERS_BYTES = /^func\(\[\]uint8\) \(int, error\)$/;

const FAST_PATHS: Readonly<Record<string, readonly FastPath[]>> = {
  Write: [
    {
      name: 'WriteString',
      signature: /^func\(string\) \(int, error\)$/,
      caller: 'io.WriteString',
      parameter: 'text',
      detour: (self): string => `return ${self}.Write([]byte(text))`,
    },
    {
      name: 'ReadFrom',
      signature: /^func\(io\.Reader\) \(int64, error\)$/,
      caller: 'io.Copy',
      parameter: 'src',
      detour: (self, io): string => `return ${io('Copy')}(struct{ ${io('Writer')} }{${self}}, src)`,
    },
  ],
  Read: [
    {
      name: 'WriteTo',
      signature: /^func\(io\.Writer\) \(int64, error\)$/,
      caller: 'io.Copy',
      parameter: 'dst',
      detour: (self, io): string => `return ${io('Copy')}(dst, struct{ ${io('Reader')} }{${self}})`,
    },
  ],
};

function promotedFastPaths(context: RuleContext, subject: DeclaredStruct): Finding[] {
  const { checker } = context;
  const { type, name, span } = subject;
  return Object.entries(FAST_PATHS).flatMap(([slow, fastPaths]): Finding[] => {
    const lookup = lookupMethod(checker, type, slow, TRANSFERS_BYTES);
    const own = lookup.kind === 'found' && lookup.selection.path.length === 0 ? lookup.selection : undefined;
    const method = own?.member.kind === 'method' ? own.member : undefined;
    if (!own || !isDeclared(method)) return [];
    const leaks = fastPaths.flatMap((fast) => {
      const found = lookupMethod(checker, type, fast.name, fast.signature);
      return found.kind === 'found' && found.selection.path.length > 0
        ? [{ fast, promoted: found.selection }]
        : [];
    });
    const override = leaks.length > 0 ? overrideBy(checker, subject, method) : undefined;
    if (leaks.length === 0 || (override && onlyForwards(checker, override))) return [];
    const promoted = leaks.map((each) => each.promoted);
    const title = `Send ${listText(leaks.map(({ fast }) => fast.name))} through ${slow}`;
    const methods = leaks.map((each) => detour(checker, type, method, each.fast, each.promoted));
    return [
      {
        span,
        message: `${listText(leaks.map(({ fast }) => fast.caller))} can skip ${name}.${slow} by way of the promoted ${membersText(promoted)}. Declare ${leaks.length > 1 ? 'them' : 'it'} on ${name} too`,
        related: [...declarationsOf([own], 'is skipped'), ...declarationsOf(promoted, 'is promoted')],
        fixes: () => addToWrapper(context, subject, title, methods),
      },
    ];
  });
}

function detour(
  checker: Checker,
  type: Type,
  override: DeclaredMethod,
  fast: FastPath,
  promoted: Selection,
): NewMethod {
  const write = (writer: Writer): ReturnType<NewMethod['write']> => {
    if (promoted.member.kind !== 'method') throw new Refusal(`${fast.name} is no method`);
    const callsBack = methodsReachedFrom(checker, override.declaration, () => true).some(
      (used) => isSameMember(used.member, promoted.member) && leavesOutPath(checker, used),
    );
    if (callsBack) throw new Refusal(`${override.name} calls ${fast.name}, which would then call it back`);
    writer.printer.predeclared('byte');
    return {
      signature: writer.printer.signature(promoted.member.type(), [fast.parameter]),
      body: fast.detour(writer.self, (name) => standardName(writer, 'io', name)),
    };
  };
  // A value that has the fast path but not the override is no wrapper, so only the pointer needs the detour.
  const isPointer = !isInMethodSet(type, promoted) || override.pointerReceiver;
  return { name: fast.name, isPointer, names: [fast.parameter], write };
}

// Without a witness, the optional methods of the interfaces whose users often ask for them. With a weak one, any.

async function hiddenMethods(context: RuleContext, subject: DeclaredStruct): Promise<Finding[]> {
  const usual = (await hiddenByWriter(context, subject)) ?? (await hiddenBySocket(context, subject));
  const witnessed = context.severityOf('lost-capability');
  const lost = witnessed === 'off' ? [] : await lostCapabilitiesOf(context, subject);
  const outranks = context.severityOf('leaky-wrapper') === 'error' && witnessed !== 'error';
  const isWitnessed = lost.some(({ strength }) => strength !== 'weak');
  if (isWitnessed) return usual && outranks ? [usual] : [];
  const finding = usual ?? hiddenMethodsFinding(context, subject, lost);
  return finding ? [finding] : [];
}

async function hiddenByWriter(context: RuleContext, subject: DeclaredStruct): Promise<Finding | undefined> {
  const found = opaqueWriterOf(context.checker, subject);
  if (!found || (await isPutBack(context, subject, found.hidden))) return undefined;
  const { path, writer, hidden } = found;
  return {
    lacksWitness: await servesOtherwise(context, subject),
    span: subject.span,
    message: `${subject.name} hides ${listText(hidden)} of the writer in ${pathText(path)}, and has no Unwrap by which http.ResponseController could find ${hidden.length > 1 ? 'them' : 'it'}`,
    related: declarationsOf(lastStep(path), 'promotes only the methods of its interface'),
    fixes: () => addUnwrap(context, subject, path, { kind: 'named', symbol: writer, args: [] }),
  };
}

/** Whether a private type serves only as a stream that is also read, of which nobody expects a response writer's methods. */
async function servesOtherwise(context: RuleContext, subject: DeclaredStruct): Promise<boolean> {
  const conversions = (await methodUsesOf(context, subject)).filter(({ kind }) => kind === 'conversion');
  const isOther = ({ names }: MethodUse): boolean => names.includes('Read') && !names.includes('WriteHeader');
  return !isExported(subject.name) && conversions.length > 0 && conversions.every(isOther);
}

/** Libraries that are given a `net.PacketConn` ask it for these, to size its buffers and to set socket options. */
const SOCKET_METHODS: readonly string[] = ['SetReadBuffer', 'SyscallConn'];

async function hiddenBySocket(context: RuleContext, subject: DeclaredStruct): Promise<Finding | undefined> {
  const { checker } = context;
  const { name, span, type, struct } = subject;
  const field = struct.fields.find(
    (each) => each.embedded && each.name === 'PacketConn' && namedTypeId(each.type()) === 'net.PacketConn',
  );
  const hasOne = (): boolean =>
    [...SOCKET_METHODS, 'Unwrap'].some((each) => methodNamed(checker, type, each, undefined));
  if (!field || hasOne() || hidesOnPurpose(checker, subject)) return undefined;
  // Whoever gets the raw socket goes round these two.
  if (effectiveOverrides(checker, subject).some(({ method }) => /^(ReadFrom|WriteTo)$/.test(method.name)))
    return undefined;
  const isUsedAsSocket = (await methodUsesOf(context, subject)).some(
    ({ kind, target }) => kind === 'conversion' && /^(net\.PacketConn|any|interface ?\{\})$/.test(target),
  );
  return {
    span,
    lacksWitness: !isUsedAsSocket,
    message: `${name} hides ${listText(SOCKET_METHODS)} of the socket in ${field.name}, for which QUIC and other libraries ask. Declare them on ${name}, and forward them`,
    related: declarationsOf(lastStep([field]), 'promotes only the methods of its interface'),
  };
}
