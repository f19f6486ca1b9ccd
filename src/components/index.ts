export type { Link, NodeEntity } from './nodes.ts'
export type { AttributeValue } from './status.ts'
export { createWorld, type World, type WorldOptions } from './world.ts'
