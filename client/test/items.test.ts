import { expect, test } from 'vitest';
import { itemsOf } from '../src/view/items';

const row = (label, children = [], isFolded = false) => ({ label, children, isFolded });
const leaves = (count) => Array.from({ length: count }, () => row('_'));
const open = (root) => itemsOf(root, 'id').flatMap(({ row, startsOpen }) => (startsOpen ? [row.label] : []));

test('embedded branches start open, but for folded rows and the branches that have nothing else', () => {
  const folded = row('17 unexported members', leaves(17), true);
  expect(
    open(row('T', [row('DB', [row('Config', leaves(30)), ...leaves(90), folded]), row('noCopy', [folded])])),
  ).toEqual(['T', 'DB', 'Config']);
});

test('in a huge tree, the shallowest branches that fit start open', () => {
  const root = row('T', [
    row('Small', [row('Deep', leaves(300))]),
    row('Huge', leaves(600)),
    row('Mid', leaves(300)),
  ]);
  expect(open(root)).toEqual(['T', 'Small', 'Mid']);
});

test('rows of one label get different ids', () => {
  expect(new Set(itemsOf(row('T', leaves(3)), 'id').map(({ id }) => id)).size).toBe(4);
});
