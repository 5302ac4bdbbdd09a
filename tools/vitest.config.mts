// The checks that install the product, and so need the package registry or an editor.

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tools/installation.test.ts', 'tools/editor/*.test.ts'],
    // Packing rebuilds dist/, and the workbench wants the machine to itself.
    fileParallelism: false,
    testTimeout: 240_000,
    hookTimeout: 240_000,
    expect: { poll: { timeout: 30_000, interval: 200 } },
  },
});
