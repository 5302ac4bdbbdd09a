// Whether the code relies on the method set of a type's values, and not only on that of its pointers.

import type { FileContext } from '../../analysis/analysis';
import { identifiersIn } from '../../analysis/index/identifiers';
import {
  declarationOf,
  filesUsing,
  filesWithWord,
  refersTo,
  visibilityOf,
} from '../../analysis/index/references';
import { qualified } from '../../analysis/index/type-syntax';
import { LIMITS, LimitExceeded, refusalOr } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { destinationOf, indexAmongSiblings } from '../../semantics/expressions/destinations';
import { isAddressable, typeOf } from '../../semantics/expressions/expressions';
import { perChecker } from '../../semantics/per-checker';
import type { SymbolId } from '../../semantics/symbol-id';
import { namedTypeId, symbolIdOf } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { isType } from '../../semantics/types/type-expressions';
import { constraintOf, interfaceMethods } from '../../semantics/types/type-sets';
import type { Expr, Ident, TypeSpec } from '../../syntax/ast';
import type { Place } from '../../syntax/place';
import { placeOf } from '../../syntax/place';
import { enclosing, walk } from '../../syntax/walk';
import { isUnresolved } from '../../workspace/program';

export interface ValueMethodUses {
  /** By name, a place that does not compile unless a value has the method. */
  readonly required: ReadonlyMap<string, Place>;
  /** Whether a value goes where any of its methods may be needed: into an `any`, a field or a result. */
  readonly escapes: boolean;
}

/** Picks the declarations that may copy a value out of a pointer. */
const DEREFERENCE = /(?:[=(,{:]|<-|\breturn)\s*\*[\p{L}_(&]/u;

const known: (checker: Checker) => Map<TypeSpec, ValueMethodUses> = perChecker(() => new Map());

export async function valueMethodUses(context: FileContext, spec: TypeSpec): Promise<ValueMethodUses> {
  const uses = known(context.checker).get(spec) ?? (await searchUses(context, spec));
  known(context.checker).set(spec, uses);
  return uses;
}

async function searchUses(context: FileContext, spec: TypeSpec): Promise<ValueMethodUses> {
  const { analysis, checker } = context;
  const pkg = checker.packageOf(spec);
  const importers = pkg.name === 'main' ? [] : await filesWithWord(context, pkg.name, 'all-builds');
  const naming = await filesUsing(context, visibilityOf(checker, spec.name), 'all-builds');
  const paths = [...new Set([...naming, ...pkg.filesOfAllBuilds.map(({ path }) => path), ...importers])];
  const search = new ValueSearch(symbolIdOf(checker, spec));
  search.escapes = paths.length > LIMITS.valueUseFiles;
  for (const path of paths.slice(0, LIMITS.valueUseFiles)) {
    // Once values escape, only the files that name the type are worth reading.
    if (search.escapes && !naming.includes(path)) break;
    await analysis.pacer.yield();
    const other = analysis.load(path);
    if (isUnresolved(other)) continue;
    const seesPackage =
      other.checker.program.packageOf(other.file).directory === pkg.directory ||
      other.file.header.imports.some((each) => each.path === pkg.importPath);
    if (seesPackage) await search.searchFile(other, spec.name.name);
  }
  return search;
}

class ValueSearch implements ValueMethodUses {
  readonly required: Map<string, Place> = new Map();
  escapes = false;
  private readonly followed: Set<Ident> = new Set();

  constructor(private readonly id: SymbolId) {}

  async searchFile(context: FileContext, typeName: string): Promise<void> {
    const { analysis, checker, file } = context;
    const isReference = refersTo(this.id);
    for (const name of await identifiersIn(context, typeName)) {
      if (analysis.pacer.isDue) await analysis.pacer.yield();
      this.attempt(() => isReference(checker, name) && this.followType(checker, qualified(name)));
    }
    for (const declaration of !this.escapes && DEREFERENCE.test(file.text) ? file.declarations : []) {
      if (!DEREFERENCE.test(file.text.slice(declaration.start, declaration.end))) continue;
      await analysis.pacer.yield();
      this.attempt(() =>
        walk(file.parse(declaration), (node) => {
          const isDereference = node.kind === 'unary' && node.operator === '*' && !isType(checker, node);
          if (isDereference && namedTypeId(typeOf(checker, node)) === this.id)
            this.followValue(checker, node);
        }),
      );
    }
  }

  private attempt(work: () => unknown): void {
    if (refusalOr(work) instanceof LimitExceeded) this.escapes = true;
  }

  private followType(checker: Checker, type: Expr): void {
    const { parent } = type;
    if (parent?.kind === 'paren' || (parent?.kind === 'index' && parent.operand === type))
      this.followType(checker, parent);
    else if (parent?.kind === 'compositeLit') this.followValue(checker, parent);
    else if (parent?.kind === 'selector') this.required.set(parent.member.name, placeOf(parent));
    else if (parent?.kind === 'valueSpec')
      for (const name of parent.names) this.followVariable(checker, name);
    else if (parent?.kind === 'param' && parent.parent?.kind === 'funcDecl')
      for (const name of parent.names) this.followVariable(checker, name);
    else if (parent?.kind === 'call') this.escapes ||= builtinOf(checker, parent) !== 'new';
    else this.escapes ||= parent?.kind !== 'unary';
  }

  private followVariable(checker: Checker, variable: Ident): void {
    if (variable.name === '_' || this.followed.has(variable)) return;
    this.followed.add(variable);
    const scope = enclosing(variable, 'block', 'funcDecl');
    if (!scope) this.escapes = true;
    else
      walk(scope, (node) => {
        const isUse = node.kind === 'ident' && node !== variable && node.name === variable.name;
        if (isUse && declarationOf(checker, node) === variable) this.followValue(checker, node);
      });
  }

  private followValue(checker: Checker, value: Expr): void {
    const { parent } = value;
    const variable = variableDeclaredBy(value);
    const isTarget = parent?.kind === 'assign' && parent.left.includes(value);
    if (parent?.kind === 'paren') this.followValue(checker, parent);
    else if (variable && declarationOf(checker, variable) === variable)
      this.followVariable(checker, variable);
    else if (parent?.kind === 'selector') {
      if (!isAddressable(checker, value)) this.required.set(parent.member.name, placeOf(parent));
    } else if (!isTarget && parent?.kind !== 'unary') this.noteEscape(checker, value);
  }

  private noteEscape(checker: Checker, value: Expr): void {
    const wanted = destinationOf(checker, value, indexAmongSiblings(value)).type;
    const inner =
      wanted && (wanted.kind === 'typeParam' ? constraintOf(checker, wanted) : underlying(checker, wanted));
    if (inner?.kind === 'interface')
      for (const [method] of interfaceMethods(checker, inner).byName.values())
        this.required.set(method.name, placeOf(value));
    this.escapes = true;
  }
}

/** The `x` of `x := value` or `var x = value`. */
function variableDeclaredBy(value: Expr): Ident | undefined {
  const { parent } = value;
  if (parent?.kind === 'valueSpec')
    return parent.type ? undefined : parent.names[parent.values.indexOf(value)];
  const target =
    parent?.kind === 'assign' && parent.operator === ':='
      ? parent.left[parent.right.indexOf(value)]
      : undefined;
  return target?.kind === 'ident' ? target : undefined;
}
