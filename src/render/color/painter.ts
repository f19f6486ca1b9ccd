import { MATERIAL_COLOR } from '../../components/geometry.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import type { Color } from '../../geometry/material.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import type { NodeTest } from '../../graph/filter.ts'
import { createAttributePainter, hasAttribute } from './attribute-painter.ts'
import type { ColorOptions, Painter } from './color-options.ts'
import { parseColor, tryColor } from './parse-color.ts'

/** The nodes that a picture is of. */
export interface Subject {
  readonly world: World
  /** Whether a node counts towards the colour range, drawn or not. */
  readonly inScope: NodeTest
  /** The organs that are drawn, in pre-order. */
  drawn(): NodeEntity[]
}

/** A material's opacity. Files that leave it unset hold 0, and mean an opaque organ, not an invisible one. */
export function opacityOf({ material }: ReferenceMesh): number {
  return material.diffuse[3] > 0 ? Math.min(material.diffuse[3], 1) : 1
}

export function createPainter(subject: Subject, options: ColorOptions): Painter {
  const { color } = options
  checkScale(options)
  if (color === undefined) return createMaterialPainter(subject.world)
  if (typeof color === 'string' && hasAttribute(subject.world, color, subject.inScope)) {
    return createAttributePainter(subject.world, color, subject.inScope, options)
  }
  const single = tryColor(color)
  if (single) return { paint: () => single }
  if (typeof color === 'string') throw unknownName(subject, color)
  if (Array.isArray(color) && typeof color[0] !== 'number') return createListPainter(subject.drawn(), color)
  if (typeof color === 'object' && color && !Array.isArray(color)) return createMeshPainter(subject.world, color)
  const refused = parseColor(color, 'The colour')
  return { paint: () => refused }
}

export function checkScale({ range, index }: ColorOptions): void {
  if (range !== undefined && !(Array.isArray(range) && range.length === 2 && range.every(Number.isFinite))) {
    throw new PhytomerError('bad-option', `The range cannot be ${JSON.stringify(range)}. Give two finite numbers.`)
  }
  if (index !== undefined && !(Number.isInteger(index) && index >= 0)) {
    throw new PhytomerError('bad-option', `The index cannot be ${index}. Give a whole number; time steps count from 0.`)
  }
}

function unknownName({ world, inScope }: Subject, name: string): PhytomerError {
  const names = new Set(world.status.tables.flatMap((table) => [...table.columns.keys()]))
  const known = [...names].filter((candidate) => hasAttribute(world, candidate, inScope))
  const advice = known.length > 0 ? `The attributes are ${known.join(', ')}.` : 'The nodes have no attributes.'
  return new PhytomerError('unknown-attribute', `"${name}" is neither an attribute nor a colour. ${advice}`)
}

function createMaterialPainter({ geometry }: World): Painter {
  const out = new Float64Array(4)
  return {
    paint(node, mesh) {
      const own = geometry.color[node]
      for (let part = 0; part < 3; part++) {
        out[part] = own === MATERIAL_COLOR ? mesh.material.diffuse[part] : ((own >> (16 - 8 * part)) & 255) / 255
      }
      out[3] = opacityOf(mesh)
      return out
    },
  }
}

function createListPainter(drawn: readonly NodeEntity[], colors: readonly unknown[]): Painter {
  if (colors.length !== drawn.length) {
    throw new PhytomerError('bad-color', `The list has ${colors.length} colours, but ${drawn.length} organs are drawn.`)
  }
  const colorOf = new Map(drawn.map((node, at) => [node, parseColor(colors[at], `Colour ${at} of the list`)]))
  return { paint: (node) => colorOf.get(node) as Color }
}

function createMeshPainter(world: World, byName: object): Painter {
  const materials = createMaterialPainter(world)
  const colorsOf = new Map<string, readonly number[]>()
  for (const [name, entry] of Object.entries(byName)) {
    const colors: unknown[] = Array.isArray(entry) && typeof entry[0] !== 'number' ? entry : [entry]
    colorsOf.set(
      name,
      colors.flatMap((color) => parseColor(color, `The colour of the mesh "${name}"`)),
    )
    for (const mesh of world.geometry.meshNumbers.keys()) {
      const vertices = mesh.positions.length / 3
      if (mesh.name !== name || colors !== entry || colors.length === vertices) continue
      throw new PhytomerError('bad-color', `The mesh "${name}" has ${vertices} vertices, but ${colors.length} colours.`)
    }
  }
  return { paint: (node, mesh) => colorsOf.get(mesh.name) ?? materials.paint(node, mesh) }
}
