// A wrapper hides an optional method of the value it wraps, so a type assertion for that method fails.

import type { DeclaredStruct } from '../../analysis/struct-types';
import { lostCapabilitiesOf } from '../../analysis/wrappers/capabilities';
import type { HiddenMarshaler } from '../../analysis/wrappers/marshalers';
import { hiddenMarshalerOf } from '../../analysis/wrappers/marshalers';
import type { OpaqueError } from '../../analysis/wrappers/opaque-errors';
import { opaqueErrorOf } from '../../analysis/wrappers/opaque-errors';
import { opaqueWriterOf } from '../../analysis/wrappers/response-writers';
import { addUnwrap } from '../../refactorings/wrappers/expose-methods';
import { ERROR } from '../../semantics/types/universe';
import { placeOf } from '../../syntax/place';
import { hiddenMethodsFinding } from '../hidden-methods';
import type { Rule, RuleContext, RuleExplanation } from '../rule';
import { visitStructs } from '../struct-visitor';

const EXPLANATION: RuleExplanation = {
  example: `package main

import (
	"fmt"
	"io"
	"os"
)

type counted struct {
	io.Writer
	bytes int
}

func (c *counted) Write(p []byte) (int, error) {
	c.bytes += len(p)
	return c.Writer.Write(p)
}

func isFile(w io.Writer) bool {
	_, ok := w.(interface{ Fd() uintptr })
	return ok
}

func main() {
	fmt.Println(isFile(os.Stdout), isFile(&counted{Writer: os.Stdout}))
}
`,
  problem: [
    'An embedded interface promotes only the methods that it lists, so the wrapper fails the assertion:',
  ],
  output: `true false
`,
  findings: [
    'main.go:9:6: counted hides Fd of the value in Writer, so the assertion for it in isFile fails. Declare Fd on counted, and forward it (lost-capability)',
  ],
  details: [
    'The assertion may be in the module, in a dependency or in the standard library. The wrapper is',
    'followed to it through calls, results and `context.WithValue`, and through the `Accept` or `Open`',
    'that a dependency calls on a listener or a file system. The JSON and XML encoders count as asking',
    'for their marshalers.',
    '',
    '- **Warning:** the wrapper is followed all the way, from a function that makes no other kind of value, to',
    "  an assertion for exported methods that does not list the operand's own again. And a value with the",
    '  method is seen to be stored, by code that does not call the method itself. Unless the interface is `error`',
    '  or as small as `io.Reader`, it is enough that an exported function wraps. It is a warning too for `Flush`',
    "  and `Hijack` of an exported middleware's writer, where a handler in the same or a neighbouring package asks.",
    '- **Information:** the wrapper is followed all the way, and the rest is not shown. Or the way leads',
    '  through a field or an interface method that other values share. Or',
    '  the wrapper is handed to code that is out of sight, and a package that can be in the same program',
    '  asks a parameter of the same interface type.',
    "- **A hint of `leaky-wrapper`:** only the interface type, or a dependency's field such as",
    '  `Response.Body`, links the two. Or the way to an assertion in a dependency has several shared places.',
    '  Or the way is shared, and the values that are seen within lack the method, or the embedded interface',
    '  is not the kind that is asked. Or the wrapper overrides nothing of a small interface, and no value',
    "  with the method is seen. Or the way is shared, and the assertion is for a subtype of the project's own",
    '  interface that adds several methods.',
    '',
    'A struct that embeds `error` and has no `Unwrap` is reported too, since `errors.Is` and `errors.As`',
    'stop at it. That is a warning if it reaches one of them or an exported function wraps its',
    "caller's error in it, and otherwise information. A private type must reach it by a way that no",
    'other values share. A marker that its package asserts for gets',
    'information at most if it is private or is taken off again, and nothing if both. `errors.Is` with one sentinel is no',
    'witness where only others are wrapped.',
    '',
    '**Silent** in tests and their support packages; where the value within is known to lack the method; where the caller also',
    'tries `Unwrap` or another interface that the wrapper has; where the constructor picks another',
    'wrapper for values with the method or wraps only one kind of value, or an override asks the value within itself;',
    'where the assertion takes off another wrapper, only tests for a private method, or would panic on',
    'other kinds from the same factory; short of a warning,',
    'where another struct embeds the wrapper and adds the method; on a struct that only',
    'embeds, and so hides on purpose; on a writer that holds the whole response back; for deprecated',
    'interfaces; for the `Close` that the standard library tries on a reader; and for',
    'fast paths such as `ReadFrom`, whose callers get the same result without. A wrapper of',
    '`http.ResponseWriter` is also left alone where `leaky-wrapper` is off or ignored.',
  ],
  cure: [
    'Declare the method on the wrapper and forward it, as the quick fix does. `Unwrap` cures only the',
    'callers that unwrap, such as `errors.Is` and `http.ResponseController`.',
  ],
};

export const LOST_CAPABILITY: Rule = {
  code: 'lost-capability',
  severity: 'warning',
  summary: 'A wrapper hides a method of the value within, for which some code asserts.',
  explanation: EXPLANATION,
  visit: visitStructs(async (subject, context) => {
    const isSilenced =
      context.severityOf('leaky-wrapper') === 'off' && opaqueWriterOf(context.checker, subject);
    if (isSilenced) return;
    const lost = (await lostCapabilitiesOf(context, subject)).filter(({ strength }) => strength !== 'weak');
    const hidden = hiddenMethodsFinding(context, subject, lost);
    const error = await opaqueErrorOf(context, subject);
    if (hidden) context.report(hidden);
    // Without a witness, a second finding on the same error adds little.
    if (error && (error.isSure || !hidden)) reportOpaqueError(context, subject, error);
    const marshaler = await hiddenMarshalerOf(context, subject);
    if (marshaler && !hidden) reportHiddenMarshaler(context, subject, marshaler);
  }),
};

function reportOpaqueError(context: RuleContext, subject: DeclaredStruct, error: OpaqueError): void {
  const { field, wrapping, inspection, isSure } = error;
  context.report({
    span: subject.span,
    message: `${subject.name} has no Unwrap, so errors.Is and errors.As cannot see the error within. Add an Unwrap that returns it`,
    related: [
      ...(inspection ? [{ place: placeOf(inspection.node), message: `This stops at ${subject.name}` }] : []),
      { place: placeOf(wrapping.node), message: 'This error is wrapped' },
    ],
    lacksWitness: !isSure,
    fixes: () => addUnwrap(context, subject, [field], ERROR),
  });
}

function reportHiddenMarshaler(context: RuleContext, subject: DeclaredStruct, hidden: HiddenMarshaler): void {
  const { name, field, at, origin, isApproximate } = hidden;
  context.report({
    span: subject.span,
    message: `${subject.name} hides ${name} of the value in ${field.name}, so it is encoded as a struct. Declare ${name} on ${subject.name}, and forward it`,
    related: [
      { place: placeOf(at.node), message: `This looks for ${name}` },
      { place: placeOf(origin.node), message: `${subject.name} is put into an interface here` },
    ],
    lacksWitness: isApproximate,
  });
}
