import { readFileSync, writeFileSync } from 'node:fs'
import Papa from 'papaparse'
import { boundsOf, createWorld } from 'phytomer'
import { load } from 'phytomer/node'
import { describe, expect, it } from 'vitest'
import { phytomer, scratchFolder } from '../../support/cli.ts'

const SHOOT = `CODE:	FORM-A
CLASSES:
SYMBOL	SCALE	DECOMPOSITION	INDEXATION	DEFINITION
$	0	FREE	FREE	IMPLICIT
Plant	1	FREE	FREE	IMPLICIT
Internode	2	FREE	FREE	IMPLICIT
Leaf	2	FREE	FREE	IMPLICIT
DESCRIPTION:
LEFT	RIGHT	RELTYPE	MAX
FEATURES:
NAME	TYPE
Length	REAL
Width	REAL
YInsertionAngle	REAL
MTG:
ENTITY-CODE	Length	Width	YInsertionAngle
/Plant1
^/Internode1	50	2
^+Leaf1	20	8	90
`

function convert(extension) {
  const [input, output] = ['mtg', extension].map((ending) => `${scratchFolder()}/shoot.${ending}`)
  writeFileSync(input, SHOOT)
  expect(phytomer('convert', input, output, '--reconstruct', '--unit', 'cm')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/profile amap .*leaf mesh for Leaf/),
  })
  return output
}

describe('convert --reconstruct', () => {
  it('writes bases and tips to a CSV, in metres', () => {
    const rows = Papa.parse(readFileSync(convert('csv'), 'utf8').trim(), { header: true, dynamicTyping: true }).data
    const near = (value) => expect.closeTo(value, 12)
    expect(rows.at(-1)).toMatchObject({ Length: 20, base_x: near(0.01), tip_x: near(0.21), tip_z: near(0.5) })
  })

  it.each(['opf', 'glb'])('writes the shapes to %s', async (extension) => {
    const world = createWorld()
    const { min, max } = boundsOf(world, await load(world, convert(extension)))
    expect([min[0], min[2], max[0]]).toEqual([-0.01, 0, 0.21].map((value) => expect.closeTo(value, 6)))
  })
})
