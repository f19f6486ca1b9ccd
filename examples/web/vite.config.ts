import { defineConfig } from 'vite'

/** `phytomer` stands for this repository's sources, so the pages need no build. In a project of yours it is a package. */
export default defineConfig({ resolve: { tsconfigPaths: true } })
