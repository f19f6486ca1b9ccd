import { join, resolve } from 'node:path'
import { build } from 'vite'
import { root } from './setup.mjs'

/** Scripts that need no bundler and no import map: each defines one global. */
const BUNDLES = [
  { entry: 'src/render/headless-page.ts', name: 'PhytomerPage', file: 'headless-page.js' },
  { entry: 'scripts/browser-entry.mjs', name: 'Phytomer', file: 'phytomer.js' },
]

const outDir = resolve(process.argv[2] ?? join(root, 'dist'), 'browser')

for (const { entry, name, file } of BUNDLES) {
  const lib = { entry: join(root, entry), name, formats: ['iife'], fileName: () => file }
  await build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    build: { lib, outDir, emptyOutDir: false },
  })
}
