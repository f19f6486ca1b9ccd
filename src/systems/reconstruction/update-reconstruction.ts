import type { World } from '../../components/world.ts'

export function updateReconstruction(_world: World): void {}
