import { lazy, remember } from '../../base/collections';
import type { Signature, Type, TypeParam, Variable } from './types';

/** Replaces type parameters. It is as lazy as the types are, and shares what they share. */
export class Substitution {
  private readonly done: Map<Type, Type> = new Map();

  /** `argumentFor` gives nothing for a parameter that is to stay. */
  constructor(private readonly argumentFor: (param: TypeParam) => Type | undefined) {}

  static of(params: readonly TypeParam[], args: readonly Type[]): Substitution {
    return new Substitution((param) => args[params.indexOf(param)]);
  }

  apply(type: Type): Type {
    return remember(this.done, type, () => {
      const result = this.rebuild(type);
      if (!('alias' in type && type.alias?.args.length)) return result;
      return { ...result, alias: { ...type.alias, args: type.alias.args.map((arg) => this.apply(arg)) } };
    });
  }

  /** A signature's own type parameters are made anew, because their constraints may mention ours. */
  applyToSignature(signature: Signature): Signature {
    if (signature.typeParams.length === 0) return this.applyToParts(signature);
    const typeParams = signature.typeParams.map(
      (param): TypeParam => ({ ...param, constraint: lazy(() => inner.apply(param.constraint())) }),
    );
    const inner: Substitution = new Substitution(
      (param) => typeParams[signature.typeParams.indexOf(param)] ?? this.argumentFor(param),
    );
    const typeArgs = signature.typeArgs.map((arg) => this.apply(arg));
    return { ...inner.applyToParts(signature), typeParams, typeArgs };
  }

  /** The signature with its own type parameters replaced, and so no longer generic. */
  applyToParts(signature: Signature): Signature {
    return {
      ...signature,
      typeParams: [],
      typeArgs: [],
      params: signature.params.map((param) => this.defer(param)),
      results: signature.results.map((result) => this.defer(result)),
    };
  }

  private defer<Holder extends Pick<Variable, 'type'>>(holder: Holder): Holder {
    return { ...holder, type: (): Type => this.apply(holder.type()) };
  }

  private rebuild(type: Type): Type {
    switch (type.kind) {
      case 'typeParam':
        return this.argumentFor(type) ?? type;
      case 'named':
        return type.args.length === 0 ? type : { ...type, args: type.args.map((arg) => this.apply(arg)) };
      case 'pointer':
      case 'slice':
      case 'array':
      case 'chan':
        return { ...type, element: this.apply(type.element) };
      case 'map':
        return { ...type, key: this.apply(type.key), element: this.apply(type.element) };
      case 'signature':
        return this.applyToSignature(type);
      case 'struct':
        return { ...type, fields: type.fields.map((field) => this.defer(field)) };
      case 'interface':
        return {
          ...type,
          elements: type.elements.map((element) =>
            element.kind === 'method'
              ? { ...element, type: lazy(() => this.applyToSignature(element.type())) }
              : this.defer(element),
          ),
        };
      case 'union':
        return { ...type, terms: type.terms.map((term) => ({ ...term, type: this.apply(term.type) })) };
      case 'basic':
      case 'tuple':
      case 'unknown':
        return type;
    }
  }
}
