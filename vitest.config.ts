import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = fileURLToPath(new URL('./src', import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: /^phytomer$/, replacement: `${source}/index.ts` },
      { find: /^phytomer\/(\w+)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Generous, so that a busy machine or a software rasteriser fails nothing. Speed is measured in bench/.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
})
