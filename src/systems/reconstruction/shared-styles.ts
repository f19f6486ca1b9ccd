import { allocate } from '../../components/memory.ts'
import { BOXED, type Column } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import { asPrototype, type Prototype } from '../../geometry/prototype.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { latestPass } from './pass.ts'
import type { Settings } from './settings.ts'
import { setStyle, styleOfPlant } from './state.ts'
import { bindingsOf, compileStyle, type Style, stylesOf } from './style.ts'

/** A style with no function or mesh in it: for each symbol, the number of its constant mesh (0 while nothing has it) and how that is sized. */
interface PlainStyle {
  readonly settings: Omit<Settings, 'meshes'>
  readonly looks: [symbol: string, mesh: number | undefined, sizing: Pick<Prototype, 'isScaled' | 'readsSize'>][]
  readonly choosesLooks: boolean
}

/** What reconstruction reads that is not in a typed array, as far as it has changed. */
export interface StyleNews {
  /** `tapers` is by mesh number. */
  readonly looks: { styles: PlainStyle[]; tapers: (boolean | undefined)[] } | undefined
  readonly texts: [table: number, name: string, rows: number[], texts: string[]][]
  readonly watches: Map<string, number>
}

const isSame = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, at) => item === b[at])

/** Keeps the helpers' styles, mesh numbers and text attributes like those of the main thread. */
export class SharedStyles {
  /** By plant slot: the number of its style, or −1. */
  private numbers: Int32Array = new Int32Array(0)
  private styles: Style[] = []
  private meshes: readonly unknown[] = []
  private readonly sentTexts = new WeakMap<Column, unknown[]>()

  /** `undefined` if an attribute that it reads holds a record or a list, which only the main thread has. */
  announce(world: World): StyleNews | undefined {
    const { memory, plants, geometry, status } = world
    const styles = stylesOf(world)
    // Binding one style may start to watch an attribute, which makes the others bind again.
    for (const style of [...styles, ...styles]) bindingsOf(world, style)
    const texts = this.newTexts(world)
    if (!texts) return undefined
    // A helper may update the plant that the main thread's pass was last turned to.
    const pass = latestPass(world)
    if (pass) pass.serial++
    if (this.numbers.length < plants.length) this.numbers = allocate(memory, Int32Array, plants.root.length)
    const numberOf = new Map<Style | undefined, number>(styles.map((style, number) => [style, number]))
    for (let plant = 0; plant < plants.length; plant++)
      this.numbers[plant] = numberOf.get(styleOfPlant(world, plant)) ?? -1
    const isKnown = isSame(styles, this.styles) && isSame(geometry.meshes, this.meshes)
    this.styles = styles
    if (isKnown) return { looks: undefined, texts, watches: status.watches }
    this.meshes = [...geometry.meshes]
    const tapers = geometry.meshes.map((mesh) => mesh?.tapers)
    return { looks: { styles: styles.map((style) => flatten(world, style)), tapers }, texts, watches: status.watches }
  }

  receive({ geometry, status }: World, { looks, texts, watches }: StyleNews): void {
    for (const [name, changes] of watches) status.watches.set(name, changes)
    for (const [table, name, rows, values] of texts) {
      const { boxes } = status.tables[table].columns.get(name) as Column
      for (let at = 0; at < rows.length; at++) boxes[rows[at]] = values[at]
    }
    if (!looks) return
    geometry.meshNumbers.clear()
    looks.tapers.forEach((tapers, number) => {
      const mesh = tapers === undefined ? undefined : ({ tapers } as ReferenceMesh)
      geometry.meshes[number] = mesh
      if (mesh) geometry.meshNumbers.set(mesh, number)
    })
    this.styles = looks.styles.map((plain) => revive(plain, geometry.meshes))
  }

  /** Whether a plant had a style when they were last announced. */
  covers(plant: number): boolean {
    return this.numbers[plant] >= 0
  }

  /** On a helper: gives a plant its style, if it has one. */
  adopt(world: World, plant: number): void {
    if (this.covers(plant)) setStyle(world, plant, this.styles[this.numbers[plant]])
  }

  private newTexts({ status }: World): StyleNews['texts'] | undefined {
    const news: StyleNews['texts'] = []
    for (const { number, columns } of status.tables) {
      for (const column of columns.values()) {
        const { name, boxes, kinds } = column
        if (column.watch === 0 || boxes.length === 0) continue
        const sent = this.sentTexts.get(column) ?? []
        const rows: number[] = []
        for (let row = Math.min(column.firstNewBox, sent.length); row < boxes.length; row++)
          if (boxes[row] !== sent[row] && kinds[row] === BOXED) rows.push(row)
        const texts = rows.map((row) => boxes[row])
        if (!texts.every((text) => typeof text === 'string')) return undefined
        this.sentTexts.set(column, sent)
        if (rows.length > 0) news.push([number, name, rows, texts])
        else column.firstNewBox = boxes.length
      }
    }
    for (const [table, name, rows, texts] of news) {
      const column = status.tables[table].columns.get(name) as Column
      const sent = this.sentTexts.get(column) as unknown[]
      column.firstNewBox = column.boxes.length
      for (let at = 0; at < rows.length; at++) sent[rows[at]] = texts[at]
    }
    return news
  }
}

function flatten({ geometry }: World, style: Style): PlainStyle {
  const { meshes, selectPrototype, prototypeOverrides, ...settings } = style.settings
  const looks = Object.entries(meshes).map(([symbol, source]): PlainStyle['looks'][number] => {
    const { constantMesh, isScaled, readsSize } = asPrototype(source)
    return [symbol, constantMesh && (geometry.meshNumbers.get(constantMesh) ?? 0), { isScaled, readsSize }]
  })
  return { settings, looks, choosesLooks: (selectPrototype ?? prototypeOverrides) !== undefined }
}

/** Its functions are never called: a helper leaves an organ that needs them to the main thread. */
function revive({ settings, looks, choosesLooks }: PlainStyle, meshes: readonly (ReferenceMesh | undefined)[]): Style {
  const unused = (): undefined => undefined
  const prototypes = looks.map(([symbol, mesh, sizing]) => [
    symbol,
    { ...sizing, constantMesh: mesh === undefined ? undefined : (meshes[mesh] ?? {}), build: unused },
  ])
  return compileStyle({
    ...settings,
    meshes: Object.fromEntries(prototypes),
    selectPrototype: choosesLooks ? unused : undefined,
  })
}
