import { bind, describeModels, formatDependencies, from, missingVariables, previous, setAttribute } from 'phytomer'
import { describe, expect, it } from 'vitest'
import { field, formula, run } from './scenes.ts'

const model = (process, inputs, outputs, more = {}) =>
  formula(process, [], () => 0, { inputs, outputs, run() {}, ...more })
const mapping = {
  Leaf: [
    bind(
      model('growth', { water: { unit: 'mm' }, x: { unit: 'g' } }, { size: { unit: 'm' } }, { calls: { shape: {} } }),
      {
        water: from('Soil'),
      },
    ),
    model('shape', {}, {}),
    bind(model('wear', { size: { unit: 'm' } }, {}), { size: previous() }),
  ],
  Soil: [model('rain', {}, { water: { unit: 'm' } })],
}

describe('a mapping', () => {
  it('warns, and still runs, when coupled models declare different units', () => {
    const { warnings, step } = run(field().world, { models: mapping })
    expect(step).toBe(1)
    expect(warnings.map(({ code }) => code)).toEqual(['unit-mismatch'])
    expect(warnings[0].message).toMatch(/Leaf\/growth has "water" in mm.*Soil\/rain.* is in m\./)
  })

  it('warns of units that two readers of one free variable do not share', () => {
    const models = [model('a', { x: { unit: 'g' } }, {}), model('b', { x: { unit: 'kg' } }, {})]
    expect(describeModels({ Leaf: models }).warnings).toHaveLength(1)
  })

  it('lists its variables with their units, writers and readers', () => {
    expect(describeModels(mapping).variables.find(({ variable }) => variable === 'water')).toMatchObject({
      symbol: 'Soil',
      unit: 'm',
      writtenBy: ['Soil/rain'],
      readBy: ['Leaf/growth'],
    })
  })

  it('gives a model a trait only if all that it calls have it', () => {
    const traits = { nodeIndependent: true, stepIndependent: true }
    const models = [model('a', {}, {}, { ...traits, calls: { b: {} } }), model('b', {}, {}, { nodeIndependent: true })]
    expect(describeModels({ Leaf: models }).order).toMatchObject([{ nodeIndependent: true, stepIndependent: false }])
  })

  it('says what to initialise until every node has it', () => {
    const { world, leaves } = field()
    const missing = [{ symbol: 'Leaf', variable: 'x', unit: 'g', processes: ['growth'] }]
    expect(missingVariables(mapping)).toEqual(missing)
    expect(missingVariables(mapping, { world })).toEqual([])
    setAttribute(world, leaves[1], 'x', undefined)
    expect(missingVariables(mapping, { world })).toEqual(missing)
  })

  it('prints its dependencies in the order of running', () => {
    expect(formatDependencies(mapping).split('\n')).toEqual([
      '1. Leaf/wear',
      '   reads the previous size from Leaf/growth',
      '2. Soil/rain',
      '3. Leaf/growth',
      '   calls Leaf/shape',
      '   reads water from Soil/rain',
    ])
  })

  it('draws them for Mermaid', () => {
    expect(formatDependencies(mapping, { format: 'mermaid' }).split('\n  ')).toEqual([
      'flowchart TD',
      ...['m0["Leaf/wear"]', 'm1["Soil/rain"]', 'm2["Leaf/growth"]', 'm3["Leaf/shape"]'],
      ...['m2 -.->|"previous size"| m0', 'm2 ==>|calls| m3', 'm1 -->|"water"| m2'],
    ])
  })

  it('keeps markup in a name out of the chart', () => {
    const chart = formatDependencies({ Leaf: [model('"]<b>\n', {}, {})] }, { format: 'mermaid' })
    expect(chart).toBe('flowchart TD\n  m0["Leaf/#34;#93;#60;b#62;#10;"]')
  })

  it('is printed even with a cycle', () => {
    const models = [model('a', { b: {} }, { a: {} }), model('b', { a: {} }, { b: {} })]
    expect(formatDependencies({ Leaf: models })).toMatch(/reads a from Leaf\/a\n! The models form a cycle/)
  })
})
