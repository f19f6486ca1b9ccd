import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { createWorld } from '../../../src/index.ts'
import { maize } from '../../../src/library/index.ts'
import { evaluateScenario } from '../../../src/node/viewer/evaluate-scenario.ts'
import { explain } from '../../../src/node/viewer/explain.ts'
import { transpileScenario } from '../../../src/node/viewer/transpile-scenario.ts'
import { folderWith, weatherCsv } from '../../support/viewer.ts'

const evaluate = async (folder: string, readFile = async (_path: string) => new Uint8Array()) =>
  evaluateScenario(transpileScenario(join(folder, 'main.ts')), readFile)
const failureOf = (files: Record<string, string>) =>
  evaluate(folderWith(files)).then(
    () => 'no failure',
    (error) => explain(error).message,
  )

describe('a scenario made ready for the page', () => {
  it('gets this very package, in each of its modules', async () => {
    const folder = folderWith({
      'main.ts': `import { createWorld } from 'phytomer'; import { crop } from './crop.js'; export default [createWorld, crop]`,
      'crop.ts': `export { maize as crop } from 'phytomer/library'`,
    })
    expect(await evaluate(folder)).toEqual([createWorld, maize])
  })

  it('imports JSON, packages, and modules that import each other', async () => {
    const folder = folderWith({
      'main.ts': `import table from './table.json'; import { half } from 'halve'; import { twice } from './twice'
        export function one(): number { return 1 }
        export default [table.rate, half(8), twice(), (await import('./twice.ts')).twice === twice]`,
      'twice.ts': `import { one } from './main.ts'; export const twice = () => 2 * one()`,
      'table.json': '{ "rate": 3 }',
    })
    mkdirSync(join(folder, 'node_modules/halve'), { recursive: true })
    writeFileSync(join(folder, 'node_modules/halve/index.js'), `exports.half = (x) => x / require('./two.js')`)
    writeFileSync(join(folder, 'node_modules/halve/two.js'), 'module.exports = 2')
    expect(await evaluate(folder)).toEqual([3, 4, 2, true])
  })

  it('reads files beside it through phytomer/node', async () => {
    const folder = folderWith({
      'main.ts': `import { loadWeather } from 'phytomer/node'
        export default (await loadWeather(new URL('./my weather.csv', import.meta.url))).length`,
    })
    const asked: string[] = []
    const readFile = async (path: string) => new TextEncoder().encode(weatherCsv(asked.push(path) + 2))
    expect(await evaluate(folder, readFile)).toBe(3)
    expect(asked).toEqual([join(folder, 'my weather.csv')])
  })

  it('names the file and the line of a mistake', async () => {
    const main = `import './part (2).ts'`
    expect(await failureOf({ 'main.ts': main, 'part (2).ts': 'type A = 1\n\nthrow new Error("no water")' })).toMatch(
      /part \(2\)\.ts:3: no water$/,
    )
    expect(await failureOf({ 'main.ts': '\nconst a = (;' })).toMatch(/main\.ts:2: Unexpected token/)
  })

  it("says what to use in place of Node's modules", async () => {
    const message = await failureOf({
      'main.ts': `\nimport { readFileSync } from 'node:fs'\nexport default readFileSync`,
    })
    expect(message).toMatch(/main\.ts:2: "node:fs" cannot be imported in the viewer.*loadWeather of phytomer\/node/)
  })
})
