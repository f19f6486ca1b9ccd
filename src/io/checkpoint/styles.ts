import type { World } from '../../components/world.ts'
import { isReferenceMesh } from '../../geometry/reference-mesh.ts'
import { type Style, styleOf, stylesOf } from '../../systems/reconstruction/style.ts'
import type { Species } from '../../systems/stand/species.ts'
import { standOf } from '../../systems/stand/stand.ts'
import { pack } from './container.ts'
import type { SavedStyle } from './format.ts'

export function describeStyle(world: World, style: Style): SavedStyle {
  const species = [...standOf(world).species.values()].find(({ geometry }) => styleOf(world, geometry) === style)
  if (species) return { species: species.name }
  const outline = outlineOf(style)
  if (outline === '') return { options: style.settings }
  return { outline, ordinal: withOutline(world, outline).indexOf(style) }
}

/** The style that a description stands for, if the world has its code. */
export function findStyle(world: World, saved: SavedStyle): Style | undefined {
  if ('options' in saved) return findEqual(world, saved.options) ?? styleOf(world, saved.options)
  if ('outline' in saved) return withOutline(world, saved.outline)[saved.ordinal]
  const species = speciesNamed(world, saved.species)
  return species && styleOf(world, species.geometry)
}

export function speciesNamed(world: World, name: string): Species | undefined {
  const { growing, species } = standOf(world)
  return (growing ?? species).get(name)
}

/** So that going back to a checkpoint again and again compiles nothing. */
function findEqual(world: World, options: object): Style | undefined {
  const wanted = pack(options)
  return withOutline(world, '').find(({ settings }) => {
    const bytes = pack(settings)
    return bytes.length === wanted.length && bytes.every((byte, at) => byte === wanted[at])
  })
}

/** Names the parts of a style that are code. */
function outlineOf({ settings: { meshes, selectPrototype, prototypeOverrides } }: Style): string {
  const prototypes = Object.keys(meshes).filter((key) => !isReferenceMesh(meshes[key]))
  const hooks = Object.entries({ selectPrototype, prototypeOverrides }).filter(([, hook]) => hook !== undefined)
  return [...prototypes.map((key) => `meshes.${key}`), ...hooks.map(([name]) => name)].join(', ')
}

function withOutline(world: World, outline: string): Style[] {
  return stylesOf(world).filter((style) => outlineOf(style) === outline)
}
