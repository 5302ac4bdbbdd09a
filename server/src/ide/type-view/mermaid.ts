import type { TreeDirection } from '../../../../shared/messages';
import { remember } from '../../base/collections';
import type { GraphNode, Row } from './rows';

/** The types among the rows as a flowchart. Each arrow leads from a type to one that it embeds. */
export function mermaid(root: Row, direction: TreeDirection): string {
  const names = new Map<string, string>();
  const lines = new Set(['flowchart TD']);
  const nameOf = ({ id, label }: GraphNode): string =>
    remember(names, id, () => {
      lines.add(`  t${names.size}["${escaped(label)}"]`);
      return `t${names.size}`;
    });
  const pending = [root];
  for (const { node, children = [] } of pending) {
    const from = node && nameOf(node);
    for (const child of children) {
      if (child.node) {
        const to = nameOf(child.node);
        lines.add(direction === 'members' ? `  ${from} --> ${to}` : `  ${to} --> ${from}`);
        pending.push(child);
      } else if (child.kind === 'warning') {
        lines.add(`  %% ${child.label.replace(/[^\p{L}\d ,.:;/"-]/gu, ' ')}`);
      }
    }
  }
  return `${[...lines].join('\n')}\n`;
}

/** Mermaid reads Markdown, HTML and icons in a label, so all but letters and digits go as entities. */
function escaped(label: string): string {
  return label.replace(/[^\p{L}\d .]/gu, (character) => `#${character.codePointAt(0)};`);
}
