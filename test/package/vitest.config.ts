import { defineConfig } from 'vitest/config'

/** `npm run check-package`. It needs a registry, so it is kept apart from `npm test`. */
export default defineConfig({
  test: { include: ['test/package/*.check.ts'], reporters: 'verbose', testTimeout: 300_000, hookTimeout: 600_000 },
})
