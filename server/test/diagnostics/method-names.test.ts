import { expect, test } from 'vitest';
import { isMisspelling } from '../../src/analysis/overrides/method-names';

test.each([
  ['FindById', 'FindByID'],
  ['Recieve', 'Receive'],
  ['ListUser', 'ListUsers'],
  ['Shutdwn', 'Shutdown'],
  ['Initialise', 'Initialize'],
])('%s is a misspelling of %s', (written, meant) => {
  expect([isMisspelling(written, meant), isMisspelling(meant, written)]).toEqual([true, true]);
});

test.each([
  ['SetName', 'GetName'],
  ['Errorf', 'Errorw'],
  ['Errorf', 'Error'],
  ['Sprint', 'Print'],
  ['Int32', 'Int64'],
  ['RLock', 'Lock'],
])('%s and %s are different methods', (first, second) => {
  expect([isMisspelling(first, second), isMisspelling(second, first)]).toEqual([false, false]);
});
