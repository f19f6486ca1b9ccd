import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import type { World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import { FRAMING_OPTIONS, type FramingOptions } from '../render/camera/framing.ts'
import type * as Page from '../render/headless-page.ts'
import { optionsNamed, resolveScene, SCENE_OPTIONS, type SceneOptions } from '../render/scene-options.ts'
import type { Snapshot } from '../render/snapshot/snapshot.ts'
import { isSnapshot, SNAPSHOT_OPTIONS, type SnapshotOptions, takeSnapshot } from '../render/snapshot/take-snapshot.ts'
import { launchBrowser } from './browser.ts'
import { fileError } from './write-whole.ts'

/** The organs, the look, the framing and the size of a picture. */
export interface ImageOptions extends SnapshotOptions, SceneOptions, FramingOptions {
  /** In pixels. Default: 1200. */
  width?: number
  /** In pixels. Default: 900. */
  height?: number
}

/** The global that the page's bundle defines. */
declare const PhytomerPage: typeof Page

/** Reached through the package's root, so that it is found from the source as well. */
const PAGE_SCRIPT = new URL('../../dist/browser/headless-page.js', import.meta.url)
const PAGE_OPTIONS = [...SCENE_OPTIONS, ...FRAMING_OPTIONS]
/** The options that apply to a snapshot. */
export const PICTURE_OPTIONS = [...PAGE_OPTIONS, 'width', 'height']
export const IMAGE_OPTIONS = [...SNAPSHOT_OPTIONS, ...PICTURE_OPTIONS]
export const LONGEST_SIDE = 8192
/** Characters in one message to the browser, which refuses very long ones. */
const PIECE = 2 ** 23

/**
 * Draws a world or a snapshot with no window, and returns a PNG. It needs the package playwright-core, and Chrome or
 * Chromium. Unless it is given, the sun stands to the left of the camera.
 */
export async function renderImage(source: World | Snapshot, options: ImageOptions = {}): Promise<Uint8Array> {
  const isWorld = !isSnapshot(source)
  checkOptions('renderImage', options, isWorld ? IMAGE_OPTIONS : PICTURE_OPTIONS)
  resolveScene(options)
  const subject = isWorld ? takeSnapshot(source, optionsNamed(options, SNAPSHOT_OPTIONS)) : source
  if (!subject.batches.some(({ colors }) => colors?.some((byte, at) => at % 4 === 3 && byte > 0) ?? true)) {
    const cause = subject.batches.length > 0 ? 'the filter leaves no organ' : 'no node has a mesh'
    throw new PhytomerError('no-geometry', `There is nothing to draw: ${cause}.`)
  }
  return requestPicture(subject, options)
}

/** Has a browser turn a snapshot or an SVG document into a PNG. */
export async function requestPicture(subject: Snapshot | string, options: ImageOptions): Promise<Uint8Array> {
  const { width = 1200, height = 900 } = options
  for (const side of [width, height]) {
    if (Number.isInteger(side) && side >= 1 && side <= LONGEST_SIDE) continue
    throw new PhytomerError('bad-option', `A picture's side cannot be ${side}. Give from 1 to ${LONGEST_SIDE} pixels.`)
  }
  const json = encodeRequest({ subject, width, height, options: optionsNamed(options, PAGE_OPTIONS) })
  const content = readPageScript()
  const browser = await launchBrowser()
  try {
    const page = await browser.newPage()
    await page.addScriptTag({ content })
    for (let at = 0; at < json.length; at += PIECE) {
      await page.evaluate((piece) => PhytomerPage.receive(piece), json.slice(at, at + PIECE))
    }
    const reply = await page.evaluate(() => PhytomerPage.reply())
    if ('code' in reply) throw new PhytomerError(reply.code, reply.message)
    return Buffer.from(reply.png, 'base64')
  } finally {
    await browser.close()
  }
}

function readPageScript(): string {
  try {
    return readFileSync(PAGE_SCRIPT, 'utf8')
  } catch (error) {
    throw fileError(fileURLToPath(PAGE_SCRIPT), 'read', error)
  }
}

function encodeRequest(request: Page.PictureRequest): string {
  try {
    return JSON.stringify(request, encodeArray)
  } catch (cause) {
    if (!(cause instanceof RangeError) && (cause as NodeJS.ErrnoException).code !== 'ERR_STRING_TOO_LONG') throw cause
    throw new PhytomerError('too-large', 'The scene is too large to hand to the browser. Draw fewer plants.', { cause })
  }
}

function encodeArray(_key: string, value: unknown): unknown {
  if (!ArrayBuffer.isView(value)) return value
  const base64 = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')
  return { typedArray: value.constructor.name, base64 } satisfies Page.EncodedArray
}
