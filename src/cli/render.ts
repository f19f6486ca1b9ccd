import { type Command, Option } from 'commander'
import type { World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { extensionOf } from '../io/paths.ts'
import { IMAGE_OPTIONS, type ImageOptions, PICTURE_OPTIONS, renderImage, requestPicture } from '../node/render-image.ts'
import { writeWhole } from '../node/write-whole.ts'
import { DIAGRAM_OPTIONS, type DiagramOptions } from '../render/figures/diagram.ts'
import { takeDiagram } from '../render/figures/diagram-snapshot.ts'
import { diagramSvg, SVG_OPTIONS } from '../render/figures/diagram-svg.ts'
import { GALLERY_OPTIONS, takeGallery } from '../render/figures/gallery.ts'
import { bringNearOrigin } from '../render/near-origin.ts'
import { optionsNamed } from '../render/scene-options.ts'
import { openFile, printWarning } from './open-file.ts'
import { addPictureOptions, numberWithin, type PictureOptions, toImageOptions } from './picture-options.ts'
import { addSourceOptions, isSimulated, openScene, SOURCE_HELP, type SourceOptions } from './source.ts'

interface RenderFlags extends SourceOptions, PictureOptions, Pick<DiagramOptions, 'layout' | 'angle' | 'edgeColor'> {
  out: string
  diagram?: '2d' | '3d' | true
  gallery?: boolean
}

type Options = ImageOptions & DiagramOptions

export function define(command: Command): void {
  const forDiagram = (flags: string, help: string): Option => new Option(flags, help).conflicts('gallery')
  command
    .description('draw a picture, with no window')
    .argument('<source>', SOURCE_HELP)
    .requiredOption('-o, --out <file>', 'the picture to write: .png, or .svg for a diagram')
    .optionsGroup('Figures:')
    .option('--gallery', 'draw the reference meshes side by side')
    .addOption(forDiagram('--diagram [projection]', 'draw the topology').choices(['2d', '3d']))
    .addOption(forDiagram('--layout <name>', 'what places the nodes').choices(['schematic', 'measured', 'organs']))
    .addOption(forDiagram('--angle <degrees>', 'of branches in a schematic (default: 45)').argParser(numberWithin()))
    .addOption(forDiagram('--edge-color <attribute>', "an attribute or a colour (default: the node's)"))
  addSourceOptions(addPictureOptions(command)).action(async (source: string, flags: RenderFlags) => {
    const isSvg = checkOutput(flags)
    const isDiagram = (flags.diagram ?? flags.layout ?? flags.angle ?? flags.edgeColor) !== undefined
    if (isSvg && !isDiagram) {
      throw new PhytomerError(
        'bad-usage',
        `${flags.out}: only a diagram can be an SVG. Add --diagram, or write a .png.`,
      )
    }
    const needsNoGeometry = isDiagram && flags.layout !== 'organs' && !isSimulated(source, flags)
    const world = needsNoGeometry
      ? (await openFile(source, flags)).world
      : await openScene(source, { ...flags, copies: isDiagram ? false : 'auto' })
    checkMeshNames(world, flags)
    if (!isDiagram) bringNearOrigin(world)
    const options: Options = {
      ...toImageOptions(flags, printWarning),
      projection: flags.diagram === '3d' ? '3d' : '2d',
    }
    const picture = isDiagram ? drawDiagram(world, options, isSvg) : drawOrgans(world, options, flags.gallery)
    writeWhole(flags.out, await picture)
  })
}

/** Returns whether the picture is an SVG. */
function checkOutput({ out }: RenderFlags): boolean {
  const extension = extensionOf(out)
  if (extension === '.png' || extension === '.svg') return extension === '.svg'
  throw new PhytomerError('bad-usage', `${out}: a picture is written as .png, or as .svg if it is a diagram.`)
}

function checkMeshNames({ geometry }: World, { meshColor = [] }: RenderFlags): void {
  const names = new Set([...geometry.meshNumbers.keys()].map(({ name }) => name))
  const [unknown] = meshColor.find(([name]) => !names.has(name)) ?? []
  if (unknown === undefined) return
  throw new PhytomerError('bad-usage', `There is no mesh "${unknown}". There are: ${[...names].join(', ') || 'none'}.`)
}

function drawOrgans(world: World, options: Options, isGallery = false): Promise<Uint8Array> {
  if (!isGallery) return renderImage(world, optionsNamed(options, IMAGE_OPTIONS))
  return renderImage(takeGallery(world, optionsNamed(options, GALLERY_OPTIONS)), optionsNamed(options, PICTURE_OPTIONS))
}

/** A flat diagram is the same drawing in both formats. */
async function drawDiagram(world: World, options: Options, isSvg: boolean): Promise<string | Uint8Array> {
  if (!isSvg && options.projection === '3d') {
    return renderImage(
      takeDiagram(world, optionsNamed(options, DIAGRAM_OPTIONS)),
      optionsNamed(options, PICTURE_OPTIONS),
    )
  }
  const svg = diagramSvg(world, optionsNamed(options, SVG_OPTIONS))
  return isSvg ? svg : requestPicture(svg, options)
}
