// Callers probe a wrapper for optional methods, and find too many or too few.

import type { DeclaredStruct } from '../../analysis/struct-types';
import { neighbourBehind } from '../../analysis/struct-types';
import type { Action } from '../../edits/action';
import { writablePath } from '../../edits/printing/member-paths';
import { Refusal } from '../../edits/refusal';
import type { NewMethod, Writer } from '../../refactorings/methods/new-methods';
import { addMethods } from '../../refactorings/methods/new-methods';
import { holdsLock } from '../../refactorings/methods/receiver';
import type { Checker } from '../../semantics/checker';
import { embeddingLevels, firstPathTo } from '../../semantics/members/embedding';
import type { Selection } from '../../semantics/members/lookup';
import { isInMethodSet, lookupMember } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import { ownerOf } from '../../semantics/members/owners';
import { lastStep } from '../../semantics/members/paths';
import { lookupMethod } from '../../semantics/members/well-known';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Type, TypeName } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { TypeSpec } from '../../syntax/ast';
import { fileOf, rootOf, textOf } from '../../syntax/walk';
import { isUnresolved } from '../../workspace/program';
import { declarationsOf, listText, membersText } from '../messages';
import type { Finding, Rule, RuleExplanation } from '../rule';
import { visitStructs } from '../struct-visitor';

const EXPLANATION: RuleExplanation = {
  example: `package main

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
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
	fmt.Println(http.NewResponseController(w).Flush())
}
`,
  problem: [
    '`io.WriteString` prefers the promoted `WriteString`, which never calls `loud.Write`. And an',
    'embedded interface promotes only its own methods, so `timed` cannot flush:',
  ],
  output: `ONE two
feature not supported
`,
  findings: [
    'main.go:11:6: io.WriteString and io.Copy can skip loud.Write by way of the promoted Buffer.WriteString and Buffer.ReadFrom (leaky-wrapper)',
    'main.go:15:6: timed hides Flush and Hijack of the writer in ResponseWriter, and has no Unwrap by which http.ResponseController could find them (leaky-wrapper)',
  ],
  details: [
    '**Silent** where the wrapper declares the fast paths too, or its override does nothing but',
    'forward. A writer is left alone if it has `Unwrap`, or both `Flush` and `Hijack`; if it embeds one',
    'of them beside the writer; and as the anonymous `struct{ http.ResponseWriter }`, which hides them',
    'on purpose.',
  ],
  cure: [
    'One quick fix sends the fast paths through the override. Another adds `Unwrap`. That one is safe',
    'where the wrapper passes each `Write` and `WriteHeader` on to the writer within: a flush would',
    'overtake output that it holds back. `Unwrap` serves `http.ResponseController`; code that asserts',
    '`w.(http.Flusher)` needs a `Flush` method.',
  ],
};

export const LEAKY_WRAPPER: Rule = {
  code: 'leaky-wrapper',
  severity: 'information',
  summary: "A promoted method skips a wrapper's `Write` or `Read`, or `Flush` and `Hijack` are lost.",
  explanation: EXPLANATION,
  visit: visitStructs((subject, { checker, report }) => {
    for (const finding of [...skippedOverrides(checker, subject), ...hiddenAbilities(checker, subject)])
      report(finding);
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

function skippedOverrides(checker: Checker, { syntax, type, name, span }: DeclaredStruct): Finding[] {
  if (syntax.kind !== 'typeSpec') return [];
  return Object.entries(FAST_PATHS).flatMap(([slow, fastPaths]): Finding[] => {
    const own = lookupMethod(checker, type, slow, TRANSFERS_BYTES);
    if (own.kind !== 'found' || own.selection.path.length > 0) return [];
    const leaks = fastPaths.flatMap((fast) => {
      const lookup = lookupMethod(checker, type, fast.name, fast.signature);
      return lookup.kind === 'found' && lookup.selection.path.length > 0
        ? [{ fast, promoted: lookup.selection }]
        : [];
    });
    if (leaks.every(({ promoted }) => onlyForwards(own.selection, promoted))) return [];
    const promoted = leaks.map((each) => each.promoted);
    const title = `Send ${listText(leaks.map(({ fast }) => fast.name))} through ${slow}`;
    const methods = leaks.map((each) => detour(type, own.selection, each.fast, each.promoted));
    return [
      {
        span,
        message: `${listText(leaks.map(({ fast }) => fast.caller))} can skip ${name}.${slow} by way of the promoted ${membersText(promoted)}`,
        related: [
          ...declarationsOf([own.selection], 'is skipped'),
          ...declarationsOf(promoted, 'is promoted'),
        ],
        // Not safe unread: the override may reach the fast path through another method, and so call itself.
        fixes: () => [addMethods(checker, syntax, title, methods, false)],
      },
    ];
  });
}

/** `return w.Inner.Write(p)` alone does nothing that could be missed. */
function onlyForwards({ member: { declaration, name } }: Selection, { path }: Selection): boolean {
  const [only, second] = (declaration?.kind === 'funcDecl' && declaration.body?.statements) || [];
  const forwarding = new RegExp(`^return \\w+\\.${path[0]?.name}\\.${name}\\(\\w+\\)$`);
  return only !== undefined && !second && forwarding.test(textOf(only));
}

function detour(type: Type, { member: override }: Selection, fast: FastPath, promoted: Selection): NewMethod {
  const isPointer = !isInMethodSet(type, promoted);
  const write = ({ self, printer, imports }: Writer): { signature: string; body: string } => {
    const { declaration } = override;
    if (override.kind !== 'method' || promoted.member.kind !== 'method' || declaration?.kind !== 'funcDecl')
      throw new Refusal(`${override.name} is no method`);
    if (textOf(declaration).includes(`${declaration.receiver?.names[0]?.name}.${fast.name}`))
      throw new Refusal(`${override.name} calls ${fast.name}, which would then call it back`);
    const io = imports.checker.program.resolveImport(fileOf(declaration), 'io');
    if (isUnresolved(io)) throw new Refusal(io.missing);
    printer.predeclared('byte');
    return {
      signature: printer.signature(promoted.member.type(), [fast.parameter]),
      body: fast.detour(self, (name) => imports.qualify(io, name, rootOf(declaration), new Set([self]))),
    };
  };
  // A value that has the fast path but not the override is no wrapper, so only the pointer needs the detour.
  const overridesOnPointer = override.kind === 'method' && override.pointerReceiver;
  return { name: fast.name, isPointer: isPointer || overridesOnPointer, names: [fast.parameter], write };
}

// An embedded http.ResponseWriter promotes its three methods, and none of the others that the writer within has.

const ABILITIES: readonly string[] = ['Flush', 'Hijack'];

function hiddenAbilities(checker: Checker, subject: DeclaredStruct): Finding[] {
  const { syntax, type, struct, name, span } = subject;
  const found = wrappedWriter(checker, type);
  const [first] = found?.path ?? [];
  if (!found || !first || (found.path.length > 1 && neighbourBehind(checker, subject, first))) return [];
  const lacks = (method: string): boolean => lookupMember(checker, type, method, undefined).kind === 'absent';
  const lost = ABILITIES.filter((ability) => lacks(ability) && lacks(`${ability}Error`));
  const unwrap = lookupMethod(checker, type, 'Unwrap', /^func\(\) \(net\/http\.ResponseWriter\)$/);
  if (lost.length === 0 || unwrap.kind !== 'absent' || isSelection(checker, subject, lost)) return [];
  if (syntax.kind === 'structType' && struct.fields.every((field) => field.embedded)) return [];
  return [
    {
      span,
      message: `${name} hides ${listText(lost)} of the writer in ${pathText(found.path)}, and has no Unwrap by which http.ResponseController could find ${lost.length > 1 ? 'them' : 'it'}`,
      related: declarationsOf(lastStep(found.path), 'promotes only the methods of its interface'),
      fixes: () =>
        syntax.kind === 'typeSpec' ? [addUnwrap(checker, syntax, type, found.path, found.writer)] : [],
    },
  ];
}

/** The nearest embedded interface that is, or embeds, http.ResponseWriter, in a type that is a writer itself. */
function wrappedWriter(checker: Checker, type: Type): { path: Field[]; writer: TypeName } | undefined {
  const isWriter = ['WriteHeader', 'Write', 'Header'].every(
    (name) => lookupMember(checker, type, name, undefined).kind === 'found',
  );
  for (const { embeddings } of isWriter ? embeddingLevels(checker, type) : []) {
    for (const embedding of embeddings) {
      if (underlying(checker, embedding.type).kind !== 'interface') continue;
      const lookup = lookupMember(checker, embedding.type, 'WriteHeader', undefined);
      const writer = lookup.kind === 'found' ? ownerOf(checker, lookup.selection.member) : undefined;
      if (writer?.name === 'ResponseWriter' && writer.package?.importPath === 'net/http')
        return { path: firstPathTo(embedding), writer };
    }
  }
  return undefined;
}

/** A struct that embeds `http.Flusher` beside the writer is one of a set, each with the abilities that it was given. */
function isSelection(checker: Checker, { struct }: DeclaredStruct, lost: readonly string[]): boolean {
  const bringsAbility = (field: Field): boolean =>
    ABILITIES.some(
      (name) => lookupMember(checker, dereference(field.type()), name, undefined).kind === 'found',
    );
  return (
    lost.length < ABILITIES.length && struct.fields.some((field) => field.embedded && bringsAbility(field))
  );
}

function addUnwrap(
  checker: Checker,
  spec: TypeSpec,
  type: Type,
  path: readonly Field[],
  writer: TypeName,
): Action {
  const own = ['Write', 'WriteHeader'].flatMap((name) => {
    const lookup = lookupMember(checker, type, name, undefined);
    return lookup.kind === 'found' && lookup.selection.member.declaration?.kind === 'funcDecl'
      ? [lookup.selection]
      : [];
  });
  // A flush that passes a wrapper which holds its output back would send the response too early.
  const passesAllOn = own.every(
    ({ member }) =>
      member.declaration && textOf(member.declaration).includes(`.${path.at(-1)?.name}.${member.name}(`),
  );
  const needsPointer = own.some((selection) => !isInMethodSet(type, selection));
  const method: NewMethod = {
    name: 'Unwrap',
    isPointer: needsPointer || holdsLock(checker, type),
    names: [],
    write({ self, printer }): { signature: string; body: string } {
      if (lookupMember(checker, type, 'Unwrap', undefined).kind !== 'absent')
        throw new Refusal(`${spec.name.name} already has another Unwrap`);
      const names = writablePath(checker, type, path, checker.packageOf(spec));
      return {
        signature: `() ${printer.type({ kind: 'named', symbol: writer, args: [] })}`,
        body: `return ${[self, ...names].join('.')}`,
      };
    },
  };
  return addMethods(checker, spec, 'Add Unwrap', [method], passesAllOn);
}
