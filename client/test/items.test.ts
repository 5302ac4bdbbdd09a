import { expect, test } from 'vitest';
import { itemsOf } from '../src/view/items';

const row = (label, children = []) => ({ label, children });
const leaves = (count) => Array.from({ length: count }, () => row('_'));

test('branches start open as far as they fit, the shallowest first', () => {
  const top = itemsOf(
    row('T', [row('Small', [row('Deep', leaves(10))]), row('Huge', leaves(60)), row('Mid', leaves(15))]),
    'id',
  );
  expect(top.children.map(({ startsOpen }) => startsOpen)).toEqual([true, false, true]);
  expect(top.children[0].children[0].startsOpen).toBe(false);
});

test('rows of one label get different ids', () => {
  expect(new Set(itemsOf(row('T', leaves(3)), 'id').children.map(({ id }) => id)).size).toBe(3);
});
