/** One organ of the plant that both sides build. Lengths are in metres and angles in degrees. */
export interface OrganPlan {
  /** An earlier organ, or −1 for the first. */
  parent: number
  symbol: 'Internode' | 'Leaf'
  isBranch: boolean
  length: number
  width: number
  roll: number
  pitch: number
}

export const PLANTS = 1000
export const STEM_WIDTH = 0.01
/** The factor on every length at each tick. */
export const GROWTH = 1.001

/** 500 organs: a trunk of ten phytomers, each with a branch of 24. */
export const BLUEPRINT: OrganPlan[] = []

function addPhytomer(parent: number, isBranch: boolean, rank: number): number {
  const internode = BLUEPRINT.length
  const [roll, pitch] = isBranch ? [137.5 * rank, 50] : [7, 2]
  BLUEPRINT.push(
    { parent, symbol: 'Internode', isBranch, length: 0.03 + 0.001 * rank, width: STEM_WIDTH, roll, pitch },
    { parent: internode, symbol: 'Leaf', isBranch: true, length: 0.1, width: 0.04, roll: 137.5 * rank, pitch: 60 },
  )
  return internode
}

for (let rank = 0, trunk = -1; rank < 10; rank++) {
  trunk = addPhytomer(trunk, false, rank)
  let apex = addPhytomer(trunk, true, rank)
  for (let step = 1; step < 24; step++) apex = addPhytomer(apex, false, step)
}

export const positionOf = (plant: number): [number, number, number] => [plant % 32, Math.floor(plant / 32), 0]
