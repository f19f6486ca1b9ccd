import type { World } from '../../components/world.ts'

export function runModels(_world: World): void {}
