import type { NodeEntity } from '../components/nodes.ts'
import type { World } from '../components/world.ts'
import { listSubtree } from '../graph/traverse.ts'
import type { ColorOptions } from '../render/color/color-options.ts'
import { createPainter } from '../render/color/painter.ts'
import { updateGeometry } from '../systems/update-geometry.ts'

/** The colour, as 0xRRGGBB, that each organ under a node has in a picture with these options. */
export function colorsAsDrawn(
  world: World,
  root: NodeEntity,
  options: ColorOptions,
): (node: NodeEntity) => number | undefined {
  updateGeometry(world)
  const { geometry } = world
  const scope = new Set(listSubtree(world, root))
  const drawn = (): NodeEntity[] => [...scope].filter((node) => geometry.meshes[geometry.mesh[node]])
  const painter = createPainter({ world, inScope: (node) => scope.has(node), drawn }, options)
  return (node) => {
    const mesh = geometry.meshes[geometry.mesh[node]]
    if (!mesh) return undefined
    const channels = painter.paint(node, mesh)
    return [0, 1, 2].reduce((color, at) => 256 * color + Math.round(255 * channels[at]), 0)
  }
}
