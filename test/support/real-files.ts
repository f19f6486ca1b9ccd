import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { describe } from 'vitest'

const folder = fileURLToPath(new URL('../../../shared/data/', import.meta.url))

export const hasRealFiles = existsSync(folder)

/** The path of a public data file kept beside the clone, such as `opf/coffee.opf`. */
export const realFile = (name: string) => folder + name

/** A suite that needs those files. Read them inside its tests: the suite's own body runs even when it is skipped. */
export const describeWithRealFiles = describe.skipIf(!hasRealFiles)
