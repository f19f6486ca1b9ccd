import { createMaterial, type Material } from '../../../geometry/material.ts'
import { definePrototype, type PrototypeSource } from '../../../geometry/prototype.ts'
import type { ReferenceMesh } from '../../../geometry/reference-mesh.ts'
import { leafMesh } from '../../../geometry/unit-leaf.ts'
import { cylinderMesh, ellipsoidMesh } from '../../../geometry/unit-solids.ts'
import type { Kind } from './survey.ts'

const paint = (red: number, green: number, blue: number): Material => createMaterial({ diffuse: [red, green, blue, 1] })

const LOOKS = {
  stem: () => cylinderMesh({ name: 'Stem', material: paint(0.47, 0.35, 0.24) }),
  stalk: () => cylinderMesh({ name: 'Stalk', material: paint(0.45, 0.58, 0.25) }),
  leaf: () => leafMesh({ name: 'Leaf', fold: 14 }),
  strip: () => leafMesh({ name: 'Leaf segment', outline: [1, 1], rows: 1, fold: 20, tapers: true }),
  flower: () => ellipsoidMesh({ name: 'Flower', material: paint(0.95, 0.8, 0.84) }),
  fruit: () => ellipsoidMesh({ name: 'Fruit', material: paint(0.8, 0.25, 0.16) }),
} satisfies Record<string, () => ReferenceMesh>

export type Look = keyof typeof LOOKS

const LEAF = /leaf|leaves|lamina|blade|needle|cotyledon|feuille|foliole|limbe/i
const NAMED: [Look, RegExp][] = [
  ['stalk', /internode|entrenoeud|petiole|rachis|peduncle|pedicel|sheath|stalk|tiller/i],
  ['flower', /flower|fleur|inflo/i],
  ['fruit', /fruit|berry|grain|^(ear|pod|seed)s?$/i],
]

/** What a symbol's name, or failing that its place in the plant, says that its organs are. */
export function lookOf({ table: { symbol }, nodes, tips, complex }: Kind): Look {
  const named = NAMED.find(([, pattern]) => pattern.test(symbol))
  if (named) return named[0]
  const endsAxes = tips === nodes.length
  if (LEAF.test(complex ?? '') && !endsAxes) return 'strip'
  // AMAP's files name a leaf F, for feuille, and others L, but the same letters also serve for parts of stems.
  return LEAF.test(symbol) || (endsAxes && (/^[fl]$/i.test(symbol) || LEAF.test(complex ?? ''))) ? 'leaf' : 'stem'
}

/** Width over length, for organs whose width nobody measured. */
export const BREADTHS: Partial<Record<Look, number>> = { leaf: 0.5, flower: 0.7, fruit: 0.8 }

/** `widening` multiplies the width and thickness that the organ is given. */
export function meshOfLook(look: Look, widening: number): PrototypeSource {
  const mesh = LOOKS[look]()
  if (widening === 1) return mesh
  return definePrototype({
    mesh,
    intrinsic: () => (point) => [point[0], widening * point[1], widening * point[2]],
  })
}
