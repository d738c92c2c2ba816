import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));

// Far from UTC, and not by whole hours, so that a date read in local time shows.
process.env.TZ = 'Pacific/Chatham';

// Tests reach nothing but loopback.
for (const name of Object.keys(process.env)) if (/^(https?|all|no)_proxy$/i.test(name)) delete process.env[name];

export default defineConfig({
  oxc: { include: /\.c?ts$/ },
  resolve: {
    alias: [
      { find: /^ie-connector$/, replacement: `${root}connector/index.ts` },
      { find: /^ie-connector\/(.+)$/, replacement: `${root}$1/index.ts` },
    ],
  },
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 180_000, maxWorkers: 2 },
});
