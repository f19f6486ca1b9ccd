import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vite'

const source = fileURLToPath(new URL('../src', import.meta.url))

export default defineConfig({
  // Relative addresses, so that the build works from any folder of any host.
  base: './',
  resolve: { alias: [{ find: /^phytomer(\/\w+)?$/, replacement: `${source}$1/index.ts` }] },
  // The glTF library imports Node's modules on demand, in a class that the viewer never uses.
  worker: { format: 'es', rolldownOptions: { external: [/^node:/] } },
  build: {
    outDir: '../dist/viewer',
    emptyOutDir: true,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
})
