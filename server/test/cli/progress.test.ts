import { afterEach, expect, test, vi } from 'vitest';
import { Progress } from '../../src/cli/output/progress';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test.each([
  [undefined, '\rread 1 of 9 files'],
  ['declarations', '\rread 1 of 9 declarations'],
])('the progress line names what it counts: %s', (unit, line) => {
  const write = vi.fn();
  vi.spyOn(process, 'stderr', 'get').mockReturnValue({ isTTY: true, write } as never);
  vi.stubEnv('TERM', 'xterm');
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  const progress = new Progress('read', 9, unit);
  now.mockReturnValue(1000);
  progress.advance();
  expect(write.mock.calls).toEqual([[line]]);
});
