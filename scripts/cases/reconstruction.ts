import { join } from 'node:path'
import {
  type AttributeValue,
  addNode,
  createWorld,
  cylinderMesh,
  descendants,
  idOf,
  type NodeEntity,
  type NodeTemplate,
  nodeTransform,
  organMesh,
  PhytomerError,
  poseOf,
  type ReconstructionOptions,
  reconstruct,
  resolvedValues,
  setAttribute,
  type World,
} from 'phytomer'
import { load } from 'phytomer/node'
import { checkShape, keys, lookUp, type Shape } from './shape.ts'

type Attributes = Record<string, AttributeValue | null>
type CaseNode = Omit<NodeTemplate, 'attributes'> & { id: number; parent?: number | null; attributes?: Attributes }

interface Expectation {
  node: number
  tolerance?: number
  base?: number[]
  tip?: number[]
  direction?: number[]
  point?: { local: number[]; world: number[] }
  attributes?: Record<string, number | null>
  hasGeometry?: boolean
}

interface Step {
  set?: { node: number; attributes: Attributes }[]
  add?: CaseNode[]
  expect?: Expectation[]
  bounds?: { min: number[]; max: number[]; tolerance?: number }
}

interface ReconstructionCase extends Pick<Step, 'expect' | 'bounds'> {
  nodes?: CaseNode[]
  file?: string
  geometry?: string[]
  options?: ReconstructionOptions
  call?: string
  then?: Step[]
  error?: boolean
}

const NODES: Shape = [keys('id parent link symbol index scale attributes')]
const CHECKS: Record<string, Shape> = {
  expect: [{ ...keys('node tolerance base tip direction attributes hasGeometry'), point: keys('local world') }],
  bounds: keys('min max tolerance'),
}
const STEP: Shape = { ...CHECKS, set: [keys('node attributes')], add: NODES, note: true }
const CASE: Shape = {
  ...keys('name note oracle file geometry options call error'),
  ...CHECKS,
  nodes: NODES,
  // biome-ignore lint/suspicious/noThenProperty: the format names its later steps so.
  then: [STEP],
}

/** Lists of names that a case may call after the quantity, or as PlantGeom.jl does. */
const OTHER_SPELLINGS: Record<string, string> = {
  taperingAliases: 'stiffnessTaperingAliases',
  straighteningAliases: 'stiffnessStraighteningAliases',
  endpointXAliases: 'endXAliases',
  endpointYAliases: 'endYAliases',
  endpointZAliases: 'endZAliases',
  geometryConstraintAliases: 'constraintAliases',
}

const USUAL_TOLERANCE = 1e-9
const MOST_SHOWN = 8

interface Subject {
  world: World
  nodes: Map<number, NodeEntity>
  matrixOf(node: NodeEntity): Float64Array | undefined
}

/** Runs one case of the format of `test/cases/reconstruction.json`, and throws if it fails. */
export async function runReconstructionCase(json: unknown, { dataFolder }: { dataFolder: string }): Promise<void> {
  checkShape(json, CASE, 'the case')
  const testCase = json as ReconstructionCase
  const steps = [testCase, ...(testCase.then ?? [])] as Step[]
  if (!testCase.error && !steps.some((step) => step.expect?.length || step.bounds)) {
    throw new Error('The case expects nothing.')
  }
  const world = createWorld()
  const nodes = new Map<number, NodeEntity>()
  if (testCase.file) {
    const root = await load(world, join(dataFolder, testCase.file))
    for (const node of [root, ...descendants(world, root)]) nodes.set(idOf(world, node), node)
  } else addNodes(world, nodes, testCase.nodes ?? [])
  const call = lookUp('call', testCase.call ?? 'reconstruct', CALLS)
  const start = (): Subject => ({ world, nodes, matrixOf: call(world, [...nodes.values()][0], testCase) })
  if (testCase.error) return expectRefusal(start)
  const subject = start()
  const faults = steps.flatMap((step, at) =>
    runStep(subject, step).map((fault) => (at > 0 ? `step ${at}: ${fault}` : fault)),
  )
  if (faults.length > 0) throw new Error(faults.slice(0, MOST_SHOWN).join('\n'))
}

const CALLS: Record<string, (world: World, root: NodeEntity, testCase: ReconstructionCase) => Subject['matrixOf']> = {
  reconstruct(world, root, { options, geometry = [] }) {
    const respelt = Object.entries(options ?? {}).map(([name, value]) => [OTHER_SPELLINGS[name] ?? name, value])
    const meshes = Object.fromEntries(geometry.map((name) => [name, cylinderMesh()]))
    reconstruct(world, root, { ...Object.fromEntries(respelt), meshes })
    return (node) => poseOf(world, node)?.matrix
  },
  nodeTransform(world, root, { options }) {
    nodeTransform(world, root, options)
    return (node) => nodeTransform(world, node, options)
  },
}

function expectRefusal(start: () => unknown): void {
  try {
    start()
  } catch (error) {
    if (error instanceof PhytomerError) return
    throw error
  }
  throw new Error('The options should have been refused.')
}

function entityOf(nodes: Subject['nodes'], id: number): NodeEntity {
  const node = nodes.get(id)
  if (node === undefined) throw new Error(`There is no node ${id}.`)
  return node
}

function addNodes(world: World, nodes: Subject['nodes'], added: CaseNode[]): void {
  for (const { parent, attributes, ...template } of added) {
    const node = addNode(world, parent == null ? undefined : entityOf(nodes, parent), {
      ...template,
      link: template.link ?? undefined,
    })
    setAttributes(world, node, attributes ?? {})
    nodes.set(template.id, node)
  }
}

function setAttributes(world: World, node: NodeEntity, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) setAttribute(world, node, name, value ?? undefined)
}

function runStep(subject: Subject, { set = [], add = [], expect = [], bounds }: Step): string[] {
  const { world, nodes } = subject
  addNodes(world, nodes, add)
  for (const { node, attributes } of set) setAttributes(world, entityOf(nodes, node), attributes)
  const faults = expect.flatMap((expectation) => checkNode(subject, expectation))
  if (!bounds) return faults
  const bases = [...nodes.values()].flatMap((node) => (organMesh(world, node) && poseOf(world, node)) || [])
  const corner = (pick: typeof Math.min): number[] =>
    [0, 1, 2].map((axis) => bases.reduce((most, { base }) => pick(most, base[axis]), pick()))
  return [
    ...faults,
    ...compare('bounds.min', corner(Math.min), bounds.min, bounds.tolerance),
    ...compare('bounds.max', corner(Math.max), bounds.max, bounds.tolerance),
  ]
}

function checkNode({ world, nodes, matrixOf }: Subject, expected: Expectation): string[] {
  const node = entityOf(nodes, expected.node)
  const matrix = matrixOf(node) ?? []
  const image = ([x, y, z]: number[]): number[] =>
    [0, 1, 2].map((row) => matrix[row] * x + matrix[3 + row] * y + matrix[6 + row] * z + matrix[9 + row])
  const check = (what: string, found: unknown, wanted: unknown): string[] =>
    wanted === undefined ? [] : compare(`node ${expected.node} ${what}`, found, wanted, expected.tolerance)
  const resolved = { ...resolvedValues(world, node) }
  return [
    ...check('base', image([0, 0, 0]), expected.base),
    ...check('tip', image([1, 0, 0]), expected.tip),
    ...check('direction', poseOf(world, node)?.heading, expected.direction),
    ...(expected.point ? check('point', image(expected.point.local), expected.point.world ?? null) : []),
    ...check('hasGeometry', organMesh(world, node) !== undefined, expected.hasGeometry),
    ...Object.entries(expected.attributes ?? {}).flatMap(([name, value]) =>
      check(name, lookUp<number | undefined>('resolved value', name, resolved) ?? null, value),
    ),
  ]
}

function compare(what: string, found: unknown, wanted: unknown, tolerance = USUAL_TOLERANCE): string[] {
  const [ours, theirs] = [[found].flat(), [wanted].flat()]
  const isClose = (value: unknown, at: number): boolean => {
    const other = theirs[at]
    return typeof value === 'number' && typeof other === 'number'
      ? Math.abs(value - other) <= tolerance
      : value === other
  }
  return ours.length === theirs.length && ours.every(isClose) ? [] : [`${what} is ${found}, expected ${wanted}`]
}
