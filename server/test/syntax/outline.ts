import type { Node } from '../../src/syntax/ast';
import { forEachChild } from '../../src/syntax/walk';

const GO_FORMS = { int: 'int', float: 'float', imaginary: 'imag', rune: 'char', string: 'string' };

function flags(values: Record<string, unknown>): string[] {
  return Object.keys(values).filter((name) => values[name]);
}

/** What a node says beyond its kind and its children. */
function details(node: Node): (string | number)[] {
  switch (node.kind) {
    case 'basicLit':
      return [GO_FORMS[node.form]];
    case 'call':
      return flags({ spread: node.spread });
    case 'unary':
      return [node.operator];
    case 'binary':
      return [...node.operators];
    case 'chanType':
      return [node.direction];
    case 'funcType':
      return [node.params.length];
    case 'param':
      return flags({ variadic: node.variadic });
    case 'structType':
    case 'interfaceType':
      return flags({ broken: node.broken });
    case 'typeSpec':
      return flags({ alias: node.isAlias });
    case 'valueSpec':
      return [node.values.length];
    case 'assign':
      return [node.left.length + node.operator];
    case 'goOrDefer':
      return [node.keyword];
    case 'branch':
      return node.label ? [node.keyword, node.label] : [node.keyword];
    case 'labeled':
      return [node.label];
    case 'for':
      return flags({ init: node.init, post: node.post });
    case 'range':
      return flags({ defines: node.defines });
    case 'commClause':
      return flags({ default: !node.communication });
    default:
      return [];
  }
}

/** A tree as an S-expression, with spans if `place` is given to convert the offsets. */
export function outline(node: Node, place?: (offset: number) => number): string {
  const span = place ? `@${place(node.start)}-${place(node.end)}` : '';
  if (node.kind === 'ident') return (node.name || '""') + span;
  let text = `(${[node.kind, ...details(node)].join(' ')}${span}`;
  forEachChild(node, (child) => {
    text += ` ${outline(child, place)}`;
  });
  return `${text})`;
}
