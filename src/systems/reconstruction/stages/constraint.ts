import { vec3 } from 'gl-matrix'
import type { Binding } from '../binding.ts'
import { type ConstraintParameters, scalarOf, vectorOf } from '../constraint-parameters.ts'
import { DEGREE } from '../conventions.ts'
import { aim, createVector, fromFrame, readAxis, reject, TINY, toWorld } from '../frames.ts'
import { isRecord } from '../option-checks.ts'
import type { Enclosure, Pass } from '../pass.ts'
import { or, readFirst, readText } from '../sources.ts'
import { RESTLESS } from '../state.ts'

/** Turns `heading`, and returns whether it did. */
type Constraint = (pass: Pass, enclosure: Enclosure, parameters: ConstraintParameters) => boolean

/** The semi-axes of a shape's section at a height along its axis, in the plant's unit. */
type Section = (parameters: ConstraintParameters, height: number) => [number, number]

const cone: Section = (parameters, height) => {
  const primary = or(scalarOf(parameters, 'primaryAngle'), 30)
  const secondary = or(scalarOf(parameters, 'secondaryAngle'), primary)
  return [height * Math.tan(primary * DEGREE), height * Math.tan(secondary * DEGREE)]
}

const cylinder: Section = (parameters) => {
  const primary = or(scalarOf(parameters, 'primaryRadius'), 1)
  return [primary, or(scalarOf(parameters, 'secondaryRadius'), primary)]
}

const coneThenCylinder: Section = (parameters, height) =>
  cone(parameters, Math.min(height, Math.max(or(scalarOf(parameters, 'coneLength'), 1), TINY)))

const SPELLINGS: [Constraint, string[]][] = [
  [keepInside(cone), ['cone', 'ellipticcone', 'ellipticalcone']],
  [keepInside(cylinder), ['cylinder', 'ellipticcylinder', 'ellipticalcylinder']],
  [keepInside(coneThenCylinder), ['conecylinder', 'coneandcylinder', 'cylcone']],
  [keepInside(coneThenCylinder), ['ellipticconecylinder', 'ellipticalconecylinder', 'ellipticconeandcylinder']],
  [keepBehindPlane, ['plane']],
]
const CONSTRAINTS = new Map(
  SPELLINGS.flatMap(([constraint, kinds]) => kinds.map((kind) => [kind, constraint] as const)),
)

const heading = createVector()
const tip = createVector()

/** Turns the organ's heading so that its tip keeps to a cone, a cylinder or a plane. */
export function constrain(pass: Pass, binding: Binding): void {
  const { organ } = pass
  const { sources, lengthAxis } = binding
  const given = readFirst<string | Record<string, unknown>>(sources.constraint, organ.row, isTextOrRecord)
  const record = isRecord(given) ? given : {}
  const kinds = [record.type, record.kind, readText(sources.constraintType, organ.row), given]
  const kind = kinds.find((candidate) => typeof candidate === 'string') ?? ''
  const constraint = CONSTRAINTS.get(kind.toLowerCase().replace(/[^a-z0-9]/g, ''))
  if (!constraint || !binding.constraint) return
  organ.traits |= RESTLESS
  if (organ.length <= 0) return
  const parameters = { record, sources: binding.constraint, row: organ.row }
  readAxis(heading, organ.frame, lengthAxis)
  const group = given === undefined ? String(organ.place) : JSON.stringify(given, sortKeys)
  const enclosure = pass.enclosures.get(group) ?? found(pass, lengthAxis, parameters)
  pass.enclosures.set(group, enclosure)
  if (!constraint(pass, enclosure, parameters)) return
  const turnsBack = vec3.dot(heading, readAxis(tip, organ.frame, lengthAxis)) <= 0
  aim(organ.frame, lengthAxis, turnsBack ? enclosure.axis : heading)
}

function isTextOrRecord(value: unknown): value is string | Record<string, unknown> {
  return typeof value === 'string' || isRecord(value)
}

function sortKeys(_key: string, value: unknown): unknown {
  return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value
}

/** A direction that a node gives in its plant's space, as a unit vector of the world. A zero one counts as none. */
function directionOf({ space }: Pass, given: Float64Array | undefined): Float64Array | undefined {
  if (!given || vec3.squaredLength(given) === 0) return undefined
  vec3.normalize(given, fromFrame(given, space, given[0], given[1], given[2]))
  return given
}

/** Places a group's shape by its first node. */
function found(pass: Pass, lengthAxis: number, parameters: ConstraintParameters): Enclosure {
  const { organ, space } = pass
  const origin = vectorOf(parameters, 'origin')
  const axis = directionOf(pass, vectorOf(parameters, 'axis')) ?? heading.slice()
  const first = readAxis(createVector(), organ.frame, lengthAxis + 1)
  for (const fallback of [lengthAxis + 1, 0, 1, 2]) {
    if (reject(first, first, axis) > TINY) break
    readAxis(first, space, fallback)
  }
  vec3.normalize(first, first)
  const second = createVector()
  vec3.cross(second, axis, first)
  return { origin: origin ? toWorld(origin, space, pass.scale) : organ.base.slice(), axis, first, second }
}

function keepBehindPlane(pass: Pass, { axis }: Enclosure, parameters: ConstraintParameters): boolean {
  const normal = directionOf(pass, vectorOf(parameters, 'normal')) ?? pass.up
  vec3.subtract(tip, pass.organ.base, pass.space.subarray(9))
  if (vec3.dot(normal, tip) / pass.scale + or(scalarOf(parameters, 'planeOffset'), 0) <= 0) return false
  if (reject(heading, heading, normal) > TINY) vec3.normalize(heading, heading)
  else vec3.copy(heading, axis)
  return true
}

function keepInside(section: Section): Constraint {
  return ({ organ, scale }, { origin, axis, first, second }, parameters) => {
    vec3.subtract(tip, vec3.scaleAndAdd(tip, organ.base, heading, organ.length * scale), origin)
    const height = vec3.dot(tip, axis)
    if (height <= 0) {
      vec3.copy(heading, axis)
      return true
    }
    const [across, along] = section(parameters, height / scale).map(
      (radius) => scale * Math.max(Math.abs(radius), TINY),
    )
    const x = vec3.dot(tip, first)
    const y = vec3.dot(tip, second)
    const excess = Math.hypot(x / across, y / along)
    if (excess <= 1) return false
    vec3.scaleAndAdd(tip, origin, axis, height)
    vec3.scaleAndAdd(tip, tip, first, x / excess)
    vec3.scaleAndAdd(tip, tip, second, y / excess)
    vec3.subtract(tip, tip, organ.base)
    if (vec3.squaredLength(tip) > 0) vec3.normalize(heading, tip)
    return true
  }
}
