import type { Command } from 'commander'
import { PhytomerError } from '../error.ts'
import { extensionOf } from '../io/paths.ts'
import { IMAGE_OPTIONS, renderImage } from '../node/render-image.ts'
import { writeWhole } from '../node/write-whole.ts'
import { optionsNamed } from '../render/scene-options.ts'
import { addPictureOptions, type PictureOptions, toImageOptions } from './picture-options.ts'
import { addSourceOptions, openScene, SOURCE_HELP, type SourceOptions } from './source.ts'

interface RenderOptions extends SourceOptions, PictureOptions {
  out: string
}

export function define(command: Command): void {
  command
    .description('draw a picture, with no window')
    .argument('<source>', SOURCE_HELP)
    .requiredOption('-o, --out <file>', 'the picture to write: .png')
  addSourceOptions(addPictureOptions(command)).action(async (source: string, options: RenderOptions) => {
    if (extensionOf(options.out) !== '.png') throw new PhytomerError('bad-usage', `${options.out}: give a .png.`)
    const world = await openScene(source, options)
    writeWhole(options.out, await renderImage(world, optionsNamed(toImageOptions(options), IMAGE_OPTIONS)))
  })
}
