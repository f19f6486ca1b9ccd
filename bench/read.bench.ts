import { XMLParser } from 'fast-xml-parser'
import { createWorld, getNumber, nodesOf, type World } from 'phytomer'
import { read } from 'phytomer/io'
import { checkAgreement, type Measurement, race } from './harness/measure.ts'

const BYTES = 20e6
const METAMERS_OF_AN_AXIS = 20
const ATTRIBUTES = ['Length', 'Width', 'XEuler', 'YInsertionAngle', 'Phyllotaxy', 'Stiffness']

/** Digits such as a program writes, the same at each run. */
function measurement(seed: number): string {
  return (50 + 50 * Math.sin(12.9898 * seed)).toPrecision(8)
}

function tables(): string {
  const points = Array.from({ length: 3 * 40 }, (_, at) => measurement(at)).join('\t')
  const faces = Array.from({ length: 38 }, (_, at) => `<face Id="${at}">${at}\t${at + 1}\t${at + 2}</face>`)
  return `<meshBDD><mesh name="" shape="" Id="0"><points>${points}</points><faces>${faces.join('\n')}</faces></mesh></meshBDD>
<materialBDD><material Id="0"><diffuse>0.2 0.6 0.2 1</diffuse></material></materialBDD>
<shapeBDD><shape Id="0"><name>Organ</name><meshIndex>0</meshIndex><materialIndex>0</materialIndex></shape></shapeBDD>
<attributeBDD>${ATTRIBUTES.map((name) => `<attribute name="${name}" class="Double"/>`).join('\n')}</attributeBDD>`
}

function organ(element: string, symbol: string, id: number, inside = ''): string {
  const values = ATTRIBUTES.map((name, at) => `\t\t\t<${name}>${measurement(20 * id + at)}</${name}>\n`)
  const matrix = Array.from({ length: 12 }, (_, at) => measurement(20 * id + 8 + at)).join('\t')
  return `\t\t<${element} class="${symbol}" scale="3" id="${id}">
${values.join('')}\t\t\t<geometry class="Mesh">
\t\t\t\t<shapeIndex>0</shapeIndex>
\t\t\t\t<mat>${matrix}</mat>
\t\t\t\t<dUp>${measurement(20 * id + 6)}</dUp>
\t\t\t\t<dDwn>${measurement(20 * id + 7)}</dDwn>
\t\t\t</geometry>
${inside}\t\t</${element}>\n`
}

/** A plant laid out as AMAPstudio writes it: axes that hold their metamers, each with a leaf. */
function generateOpf(): string {
  let body = ''
  for (let id = 2; body.length < BYTES; ) {
    body += `\t<branch class="Axis" scale="2" id="${id++}">\n`
    for (let rank = 0; rank < METAMERS_OF_AN_AXIS; rank++, id += 2) {
      body += organ(rank === 0 ? 'decomp' : 'follow', 'Metamer', id, organ('branch', 'Leaf', id + 1))
    }
    body += '\t</branch>\n'
  }
  return `<?xml version="1.0" encoding="UTF-8"?>\n<opf version="2.0">\n${tables()}
<topology class="Plant" scale="1" id="1">\n${body}</topology>\n</opf>\n`
}

type Element = Record<string, unknown>

function sumLengths(elements: Element[]): number {
  let sum = 0
  for (const element of elements) {
    for (const [name, children] of Object.entries(element)) {
      if (name === 'Length') sum += Number((children as Element[])[0]['#text'])
      else if (Array.isArray(children)) sum += sumLengths(children)
    }
  }
  return sum
}

export default async function readOpf(): Promise<Measurement> {
  const bytes = new TextEncoder().encode(generateOpf())
  let world: World = createWorld()
  let theirs: number | undefined
  const result = await race(
    () => {
      world = createWorld()
      return read(world, 'generated.opf', bytes)
    },
    () => {
      const parsed = new XMLParser({ preserveOrder: true, ignoreAttributes: false }).parse(
        new TextDecoder().decode(bytes),
      )
      theirs ??= sumLengths(parsed)
    },
    { warmUp: 1, rounds: 3 },
  )
  const organs = [...nodesOf(world, 'Metamer'), ...nodesOf(world, 'Leaf')]
  const ours = organs.reduce((sum, node) => sum + (getNumber(world, node, 'Length') ?? 0), 0)
  checkAgreement('the sum of the lengths', ours, theirs ?? 0, 1e-3)
  return result
}
