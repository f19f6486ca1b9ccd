// Draws the pictures of docs/geometry.md:  npm run build && npx jiti examples/geometry-pictures.ts docs/images
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { renderImage } from 'phytomer/node'
import { geometryScenes } from './geometry-scenes.ts'

const folder = process.argv[2] ?? '.'
for (const [name, { build, view }] of Object.entries(geometryScenes)) {
  const file = join(folder, `geometry-${name}.png`)
  await writeFile(file, await renderImage(build(), view))
  console.log(file)
}
