// The evidence that a struct meets a library: a use, or a tag.

import type { Checker } from '../../semantics/checker';
import type { Direction, Encoder } from '../../semantics/encoding/encoder';
import { JSON_V1 } from '../../semantics/encoding/libraries/json';
import type { Field } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import { enclosing, fileOf } from '../../syntax/walk';
import { isUnresolved } from '../../workspace/program';
import type { FileContext } from '../analysis';
import { isInTest } from '../in-test';
import type { DeclaredStruct, StructDeclaration } from '../struct-types';
import { neighbourBehind } from '../struct-types';
import { encodersByTags, encodersForTag, isTaggedFor } from './tag-evidence';
import type { EncoderUse } from './uses/encoder-uses';
import { encoderUsesOf } from './uses/encoder-uses';

export type Witness =
  | { readonly kind: 'use'; readonly use: EncoderUse }
  | { readonly kind: 'tag'; readonly field: Field; readonly tag: string };

export class Evidence {
  /** With `given`, those uses are all that counts: the struct is examined for one function that hands it over. */
  constructor(
    readonly context: FileContext,
    readonly subject: DeclaredStruct,
    private readonly given?: readonly EncoderUse[],
  ) {}

  get isAtUse(): boolean {
    return this.given !== undefined;
  }

  /** Whether other modules can use the struct, so that the uses in sight are not all. */
  get isPublic(): boolean {
    const { syntax, name } = this.subject;
    return isExported(name) && !enclosing(syntax, 'block');
  }

  /** Whether a shape that harms JSON is worth a finding by itself: others can use the struct, and no tag points elsewhere. */
  get mayBeMeantForJson(): boolean {
    const { syntax, type } = this.subject;
    if (this.isAtUse || !this.isPublic || isInTest(syntax)) return false;
    const tagged = encodersByTags(this.context.checker, type, fileOf(syntax));
    return tagged.length === 0 || tagged.includes(JSON_V1);
  }

  /** Starts the search, so ask only about a risky shape. A test is no witness against other code. */
  async uses(): Promise<readonly EncoderUse[]> {
    return (await this.allUses()).filter(({ isInspected }) => !isInspected);
  }

  private async allUses(): Promise<readonly EncoderUse[]> {
    const { context, subject } = this;
    if (this.given) return this.given;
    if (testsAnEncoder(context.checker, subject.syntax)) return [];
    const uses = await encoderUsesOf(context, subject.syntax);
    return uses.filter((use) => !isOneOfMany(use, uses) || this.isMeantFor(use.encoder));
  }

  /** JSON needs no tags. */
  private isMeantFor(encoder: Encoder): boolean {
    const { syntax, type } = this.subject;
    const tagged = encodersByTags(this.context.checker, type, fileOf(syntax));
    return encoder.format === JSON_V1.format || tagged.some(({ tag }) => tag === encoder.tag);
  }

  /** A use in which the library meets the struct as a value of its own. */
  async use(encoder: Encoder, directions: readonly Direction[]): Promise<Witness | undefined> {
    const use = (await this.uses()).find(
      (each) => each.encoder === encoder && !each.isInlined && directions.includes(each.direction),
    );
    return use && { kind: 'use', use };
  }

  /** The library's tag on a field of the struct, or on one of the `affected`. */
  tag(encoder: Encoder, affected: readonly Field[] = []): Witness | undefined {
    const { context, subject } = this;
    if (this.isAtUse || subject.isDerived || encoder.tag === undefined) return undefined;
    const field = [...subject.struct.fields, ...affected].find((each) => isTaggedFor(encoder, each));
    return field && !testsAnEncoder(context.checker, subject.syntax)
      ? { kind: 'tag', field, tag: encoder.tag }
      : undefined;
  }

  /** A use, or else a tag. A tag stands for every direction, unless the uses in sight are all that there are. */
  async useOrTag(
    encoder: Encoder,
    directions: readonly Direction[],
    tag: Witness | undefined,
  ): Promise<Witness | undefined> {
    if (directions.length === 0) return undefined;
    const use = await this.use(encoder, directions);
    if (use || !tag || this.isPublic) return use ?? tag;
    return (await this.isUsedWith(encoder)) ? undefined : tag;
  }

  /** Whether any library of the same format is known to get the struct, in any direction. */
  async isUsedWith({ format }: Encoder): Promise<boolean> {
    return (await this.allUses()).some((each) => each.encoder.format === format && !each.isInlined);
  }

  /** The libraries that the struct's file may mean by this library's tag. */
  meantByTag({ tag }: Encoder): Encoder[] {
    return tag === undefined ? [] : encodersForTag(this.context.checker, fileOf(this.subject.syntax), tag);
  }

  /** The evidence on the struct that an embedded field brings, if that gets findings of its own. */
  behind(field: Field): Evidence | undefined {
    const inner = this.isAtUse ? undefined : neighbourBehind(this.context.checker, this.subject, field);
    return inner && new Evidence(this.context, inner);
  }
}

/** A helper that picks a format at run time leads to all of them, of which a caller means few. */
function isOneOfMany(use: EncoderUse, all: readonly EncoderUse[]): boolean {
  const isDispatched = ({ isApproximate, encoder }: EncoderUse): boolean =>
    isApproximate && encoder.tag !== undefined;
  return (
    isDispatched(use) &&
    all.some(
      (each) =>
        isDispatched(each) &&
        each.origin.node === use.origin.node &&
        each.encoder.format !== use.encoder.format,
    )
  );
}

/** The tests of a package that is itself an encoder build every kind of conflict on purpose. */
function testsAnEncoder(checker: Checker, syntax: StructDeclaration): boolean {
  if (!isInTest(syntax)) return false;
  const own = checker.packageOf(syntax);
  const tested = own.name.endsWith('_test')
    ? checker.program.resolveImport(fileOf(syntax), own.importPath.replace(/_test$/, ''))
    : own;
  return (
    !isUnresolved(tested) &&
    ['Marshal', 'Unmarshal'].every((name) => tested.declarationsNamed(name).length > 0)
  );
}
