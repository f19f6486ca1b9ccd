import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, it } from 'vitest'
import { decodePng, difference, hasBrowser, isGreen } from '../support/browser.ts'
import { phytomer, scratchFolder } from '../support/cli.ts'
import { hasRealFiles, realFile } from '../support/real-files.ts'

const sprig = fileURLToPath(new URL('../io/formats/samples/sprig.opf', import.meta.url))

function render(source, ...flags) {
  const out = join(scratchFolder(), 'picture.png')
  const { status, stderr } = phytomer('render', source, '-o', out, '--size', '320x240', '--quality', 'low', ...flags)
  expect(status, stderr).toBe(0)
  return decodePng(readFileSync(out))
}

const isColorful = (pixel) => Math.max(...pixel.slice(0, 3)) - Math.min(...pixel.slice(0, 3)) > 40

describe('phytomer render', () => {
  it('writes a diagram as SVG with no browser', () => {
    const out = join(scratchFolder(), 'tree.svg')
    expect(phytomer('render', sprig, '-o', out, '--diagram', '--edge-color', 'red').status).toBe(0)
    const { nodes } = JSON.parse(phytomer('info', sprig, '--json').stdout)
    expect(readFileSync(out, 'utf8').match(/<line [^>]*stroke="#ff0000"/g)).toHaveLength(nodes - 1)
  })

  it.each([
    ['a.jpg', [], 2, /written as \.png/],
    ['a.svg', [], 2, /Add --diagram/],
    ['a.png', ['--size', '0x5'], 2, /1200x900/],
    ['a.png', ['--gallery', '--diagram'], 2, /cannot be used with/],
    ['a.png', ['--color', 'Nope'], 1, /"Nope" is neither an attribute nor a colour. The attributes are /],
    ['a.png', ['--symbol', 'Nope'], 1, /the filter leaves no organ/],
    ['a.svg', ['--diagram', '--symbol', 'Nope'], 1, /the filter leaves no node/],
    ['a.png', ['--mesh-color', 'Nope=red'], 2, /no mesh "Nope"/],
  ])('refuses %s %j, and leaves the old file', (name, flags, code, message) => {
    const out = join(scratchFolder(), name)
    writeFileSync(out, 'old')
    const { status, stderr } = phytomer('render', sprig, '-o', out, ...flags)
    expect([status, readFileSync(out, 'utf8')]).toEqual([code, 'old'])
    expect(stderr).toMatch(message)
    expect(stderr).not.toMatch(/\n\s+at /)
  })

  it.skipIf(!hasBrowser)('draws a scene in map coordinates as it would at the origin', () => {
    const folder = scratchFolder()
    copyFileSync(sprig, join(folder, 'sprig.opf'))
    const draw = (x, y, z) => {
      writeFileSync(join(folder, 'scene.ops'), `1\t1\tsprig.opf\t${x}\t${y}\t${z}\t1\t0\t0\t0\n`)
      return render(join(folder, 'scene.ops'), '--background', 'white', '--color', 'green', '--no-shadows')
    }
    const near = draw(0, 0, 0)
    expect(near.share(isGreen)).toBeGreaterThan(0.01)
    expect(difference(draw(652_000, 4_830_000, 300), near)).toBeLessThan(0.002)
  })

  it.skipIf(!hasBrowser).each([['--gallery'], ['--diagram=2d'], ['--diagram=3d']])('draws %s on white', (flag) => {
    const picture = render(sprig, flag)
    expect([picture.width, picture.height, picture.at(1, 1)]).toEqual([320, 240, [255, 255, 255, 255]])
    expect(picture.share(isColorful)).toBeGreaterThan(0.003)
  })
})

describe.skipIf(!hasBrowser || !hasRealFiles)('phytomer render on public files', () => {
  it('shows a green coffee tree between sky and soil, and colours its leaves by area', () => {
    const plain = render(realFile('opf/coffee.opf'))
    const [sky, soil] = [plain.at(2, 2), plain.at(2, 237)]
    expect([sky[2] > sky[0] + 20, soil[0] > soil[2] + 20]).toEqual([true, true])
    expect(plain.share(isGreen)).toBeGreaterThan(0.12)
    const byArea = render(realFile('opf/coffee.opf'), '--color', 'Area', '--background', 'white')
    const isDarkBlue = ([red, , blue]) => blue > red + 15 && blue < 170
    expect(byArea.share((pixel, x) => x < 230 && isDarkBlue(pixel))).toBeGreaterThan(0.06)
  })

  it('shows a whole scene, clear of the edges', () => {
    const picture = render(realFile('ops/scene.ops'), '--background', 'transparent', '--no-shadows', '--no-occlusion')
    const covered = (isInside) => picture.share((pixel, x, y) => pixel[3] > 0 && isInside(x, y))
    expect(covered((x, y) => x < 8 || x > 311 || y < 6 || y > 233)).toBe(0)
    expect(
      Math.min(
        covered((x) => x < 30),
        covered((x) => x > 290),
      ),
    ).toBeGreaterThan(0)
  })
})
