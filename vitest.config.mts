import { defineConfig } from 'vitest/config';
import manifest from './package.json' with { type: 'json' };

const NEEDS_GO = '{server,tools}/test/go/**/*.test.ts';

export default defineConfig({
  test: {
    setupFiles: ['server/test/setup.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: { name: 'node', include: ['{server,client,tools}/test/**/*.test.ts'], exclude: [NEEDS_GO] },
      },
      {
        extends: true,
        test: { name: 'go', include: [NEEDS_GO], env: { GOTOOLCHAIN: manifest.config.goToolchain } },
      },
    ],
  },
});
