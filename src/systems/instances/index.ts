export { changedRanges, INSTANCE_SIZE, type InstanceBatch, type Instances } from './buffers.ts'
export { instancesOf, updateInstances } from './update-instances.ts'
