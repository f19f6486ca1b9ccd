import { leafMesh } from 'phytomer'
import { sceneTable, writeCsv } from 'phytomer/io'
import { expect, test } from 'vitest'
import { fixOrgan } from '../../../src/systems/shapes/organs.ts'
import { buildTree } from '../../graph/build-tree.ts'

test('a scene table has labels, then attributes, then the ends of the nodes that have a pose', () => {
  const { world, root, at } = buildTree([
    [1, null, '/', 'Plant', undefined, 1, { id: 'north' }],
    [5, 1, '+', 'Leaf', 2, 2, { Length: -0.5 }],
  ])
  const lines = () => new TextDecoder().decode(writeCsv(sceneTable(world, root))).split('\n')
  expect(lines()[0]).toBe('id,parent,link,symbol,index,scale,id_attribute,Length')
  fixOrgan(world, at(5), leafMesh(), [0, 0, 2, 0, 1, 0, -1, 0, 0, 1, 2, 3])
  expect(lines()).toEqual([
    'id,parent,link,symbol,index,scale,id_attribute,Length,base_x,base_y,base_z,tip_x,tip_y,tip_z',
    '1,,/,Plant,,1,north,,,,,,,',
    '5,1,+,Leaf,2,2,,-0.5,1,2,3,1,2,5',
    '',
  ])
})
