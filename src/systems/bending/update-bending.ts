import type { World } from '../../components/world.ts'

export function updateBending(_world: World): void {}
