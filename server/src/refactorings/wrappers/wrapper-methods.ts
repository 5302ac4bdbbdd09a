// What the fixes that add methods to a wrapper share.

import type { FileContext } from '../../analysis/analysis';
import { ownMethods } from '../../analysis/overrides/method-sets';
import type { DeclaredStruct } from '../../analysis/struct-types';
import type { Action } from '../../edits/action';
import { writablePath } from '../../edits/printing/member-paths';
import { Refusal } from '../../edits/refusal';
import type { Checker } from '../../semantics/checker';
import type { Field, Signature } from '../../semantics/types/types';
import { rootOf } from '../../syntax/walk';
import { isUnresolved } from '../../workspace/program';
import type { NewMethod, Writer } from '../methods/new-methods';
import { declareMethods } from '../methods/new-methods';
import { holdsLock } from '../methods/receiver';

export async function addToWrapper(
  context: FileContext,
  { syntax }: DeclaredStruct,
  title: string,
  methods: readonly NewMethod[],
): Promise<Action[]> {
  return syntax.kind === 'typeSpec' ? declareMethods(context, syntax, title, methods) : [];
}

/** Whether the wrapper's own methods, or a lock in it, call for a pointer receiver. */
export function prefersPointer(checker: Checker, { type }: DeclaredStruct): boolean {
  return ownMethods(checker, type).some(({ pointerReceiver }) => pointerReceiver) || holdsLock(checker, type);
}

/** The declared names, unless one is missing or would hide a name that the new body needs. */
export function parameterNames({ params }: Signature, reserved: readonly string[] = []): string[] {
  const isUsable = params.every(({ name }) => name !== '' && name !== '_' && !reserved.includes(name));
  return params.map(({ name }, index) => (isUsable ? name : `arg${index + 1}`));
}

/** The selector of an embedded field, on the receiver. */
export function embeddedFieldText({ type, self, imports }: Writer, path: readonly Field[]): string {
  const { checker, file } = imports;
  return [self, ...writablePath(checker, type, path, checker.program.packageOf(file))].join('.');
}

/** A name of a standard package, which is imported if it must be. */
export function standardName({ type, self, imports }: Writer, importPath: string, name: string): string {
  const pkg = imports.checker.program.resolveImport(imports.file, importPath);
  const { spec } = type.symbol;
  if (isUnresolved(pkg)) throw new Refusal(pkg.missing);
  if (!spec) throw new Refusal(`${type.symbol.name} cannot have methods`);
  return imports.qualify(pkg, name, rootOf(spec), new Set([self]));
}

export function bodyText(lines: readonly string[]): string {
  return lines.join('\n\t');
}
