// Draws the pictures of docs/geometry.md and docs/reconstruction.md:
//   npm run build && npx jiti examples/geometry-pictures.ts docs/images
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { renderImage } from 'phytomer/node'
import { geometryScenes } from './geometry-scenes.ts'
import { reconstructionScenes } from './reconstruction-scenes.ts'

const folder = process.argv[2] ?? '.'
for (const [page, scenes] of Object.entries({ geometry: geometryScenes, reconstruction: reconstructionScenes })) {
  for (const [name, { build, view }] of Object.entries(scenes)) {
    const file = join(folder, `${page}-${name}.png`)
    await writeFile(file, await renderImage(build(), view))
    console.log(file)
  }
}
