import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{server,client}/test/**/*.test.ts'],
    setupFiles: ['server/test/setup.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
