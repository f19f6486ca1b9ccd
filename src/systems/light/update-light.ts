import type { World } from '../../components/world.ts'

export function updateLight(_world: World): void {}
