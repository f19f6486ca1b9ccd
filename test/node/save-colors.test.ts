import { readFileSync } from 'node:fs'
import { addNode, createWorld, cylinderMesh, reconstruct } from 'phytomer'
import { save } from 'phytomer/node'
import { describe, expect, it } from 'vitest'
import { phytomer, scratchFolder } from '../support/cli.ts'

function createStem() {
  const world = createWorld()
  const root = addNode(world, undefined, { symbol: 'P', scale: 1 })
  let last = root
  for (const volume of [10, 12, 20, undefined]) {
    const link = last === root ? '/' : '<'
    last = addNode(world, last, { symbol: 'S', link, scale: 2, attributes: { Length: 1, volume } })
  }
  reconstruct(world, root, { meshes: { S: cylinderMesh() } })
  return { world, root }
}

/** The distinct vertex colours of an OBJ, from 0 to 255. */
function colorsOf(file) {
  const lines = readFileSync(file, 'utf8').match(/^v .*/gm)
  const colorOf = (line) =>
    line
      .split(' ')
      .slice(4)
      .map((part) => Math.round(255 * part))
      .join()
  return [...new Set(lines.map(colorOf))]
}

describe('colouring an export by an attribute', () => {
  it('spreads the colour map over its values, and leaves grey what lacks one', async () => {
    const { world, root } = createStem()
    const file = `${scratchFolder()}/stem.obj`
    await save(world, root, file, { color: 'volume', colormap: ['black', 'red'] })
    expect(colorsOf(file)).toEqual(['0,0,0', '51,0,0', '255,0,0', '128,128,128'])
  })

  it('works from the command line, with a range', async () => {
    const { world, root } = createStem()
    const [input, output] = ['mtg', 'obj'].map((extension) => `${scratchFolder()}/stem.${extension}`)
    await save(world, root, input, { onWarning() {} })
    const flags = '--color volume --colormap black,blue --range 0,51 --missing-color white'.split(' ')
    expect(phytomer('convert', input, output, ...flags).status).toBe(0)
    expect(colorsOf(output)).toEqual(['0,0,50', '0,0,60', '0,0,100', '255,255,255'])
  })

  it('refuses an unknown attribute, and a format with no colours', async () => {
    const { world, root } = createStem()
    const folder = scratchFolder()
    await expect(save(world, root, `${folder}/a.glb`, { color: 'volum' })).rejects.toThrow(/"volum".*volume/)
    await expect(save(world, root, `${folder}/a.mtg`, { color: 'volume' })).rejects.toThrow(/no colour.*\.glb/)
  })
})
