import {
  addNode,
  bind,
  defineModel,
  from,
  getAttributes,
  over,
  PhytomerError,
  previous,
  runSimulation,
  simulate,
  startSimulation,
} from 'phytomer'
import { describe, expect, it } from 'vitest'
import { column, failureOf, field, formula, run, structural, total } from './scenes.ts'

const copy = (to, source, more = {}) => formula(to, [source], (value) => value, more)
const y = copy('y', 'x')
const calling = (process, callee, call = {}) => formula(process, [], () => 0, { calls: { [callee]: call } })
const leaf = (...models) => ({ models: { Leaf: models } })
const hours = { T: [1, 2, 3], duration: 3600 }
const warm = formula('t', [], ({ weather }) => weather.T, { weather: ['T'] })

describe('a mistake in the models', () => {
  it.each([
    ['duplicate-process', leaf(y, y), ['Leaf', '"y"']],
    ['duplicate-process', { models: [0, 1].map(() => ({ symbol: 'Leaf', models: [] })) }, ['Leaf']],
    ['unknown-variable', leaf(bind(y, { z: previous() })), ['Leaf/y', '"z"']],
    ['unknown-variable', leaf(bind(y, {}, { streamOnly: ['x'] })), ['Leaf/y', '"x"']],
    ['unknown-symbol', leaf(bind(y, { x: from('Root') })), ['Leaf/y', 'Root']],
    ['unknown-symbol', leaf(calling('a', 'y', { symbols: ['Root'] })), ['Leaf/a', 'Root']],
    ['self-mapping', leaf(bind(y, { x: from('Leaf') })), ['Leaf/y', '"x"']],
    ['conflicting-mapping', leaf(bind(y, { x: { as: 'a' } }), bind(copy('z', 'x'), { x: { as: 'b' } })), ['"x"']],
    [
      'conflicting-mapping',
      { models: { Leaf: [bind(y, { x: from('Plant') })], Plant: [bind(y, { x: from('Leaf') })] } },
      ['"x"'],
    ],
    ['missing-hard-dependency', leaf(calling('a', 'y')), ['Leaf/a', '"y"']],
    ['missing-hard-dependency', leaf(calling('a', 'y', { models: [total] }), y), ['Leaf/a', 'total']],
    ['missing-hard-dependency', leaf(calling('a', 'y', { queries: ['slope'] }), y), ['Leaf/a', '"slope"']],
    ['shared-hard-dependency', leaf(calling('a', 'y'), calling('b', 'y'), y), ['Leaf/a', 'Leaf/b', 'Leaf/y']],
    ['shared-hard-dependency', leaf(calling('a', 'b'), calling('b', 'a')), ['Leaf/a', 'Leaf/b']],
    ['duplicate-writer', leaf(y, copy('y', 'x', { process: 'other' })), ['Leaf/y', 'Leaf/other', '"y"']],
    ['missing-source', { models: { Leaf: [bind(y, { x: from('Soil') })], Soil: [] } }, ['Leaf/y', 'Soil', '"x"']],
    ['missing-source', leaf(bind(y, { x: { process: 'none' } })), ['Leaf/y', '"none"']],
    ['missing-source', leaf(bind(y, {}, { after: ['Leaf/none'] })), ['Leaf/y', 'Leaf/none']],
    ['cycle', leaf(copy('a', 'b'), copy('b', 'a')), ['Leaf/a → (a) → Leaf/b → (b) → Leaf/a', 'previous()']],
    ['variable-type', { models: { Plant: [bind(y, { x: over('Leaf') })], Leaf: [y] } }, ['Plant/y', 'list: true']],
    ['bad-weather', { ...leaf(y), weather: { T: [1, 2], duration: [60, -60] } }, ['row 2']],
    [
      'bad-weather',
      { ...leaf(bind(y, {}, { clock: { steps: 2 } })), weather: { T: [1, 2], duration: [60, 90] } },
      ['row 2', 'Leaf/y'],
    ],
    ['missing-weather', leaf(warm), ['Leaf/t', '"T"']],
    ['missing-weather', { ...leaf(warm), weather: { Wind: 1 } }, ['Leaf/t', 'T']],
    ['series-length', { models: { Leaf: { models: [y], series: { x: [1, 2] } } }, weather: hours }, ['"x"', '2', '3']],
    ['series-length', { ...leaf(y), weather: hours, steps: 4 }, ['4', '3']],
    ['bad-clock', { ...leaf(bind(y, {}, { clock: { seconds: 5400 } })), weather: hours }, ['Leaf/y', '1.5']],
    ['bad-clock', leaf(bind(y, {}, { clock: { steps: 0 } })), ['Leaf/y']],
    ['timestep-hint', { ...leaf(copy('y', 'x', { validSeconds: [1, 60] })), weather: hours }, ['Leaf/y', '3600']],
    ['uninitialised', leaf(copy('y', 'w')), ['Leaf/y', '"w"', 'node 4']],
    ['attribute-type', { models: { Leaf: { models: [y], status: { x: 'wide' } } } }, ['Leaf/y', '"x"', 'wide']],
    ['ambiguous-source', { models: { Plant: [bind(y, { x: from('Leaf') })], Leaf: [y] } }, ['node 3', '4, 5']],
    [
      'no-source',
      { models: { Leaf: [bind(y, { x: from('Root') })], Root: { models: [], status: { x: 1 } } } },
      ['Leaf/y', 'Root', 'node 4'],
    ],
    ['unknown-output', { ...leaf(y), outputs: { Leaf: ['z'] } }, ['Leaf', '"z"']],
    ['unknown-output', { ...leaf(y), requests: [{ name: 'r', symbol: 'Leaf', variable: 'x' }] }, ['"r"', '"x"']],
    ['unknown-option', { ...leaf(y), output: {} }, ['"output"']],
    ['bad-option', leaf(total), ['Leaf', 'myModel()']],
  ])('is %s, says where, and changes nothing (%#)', (code, options, words) => {
    const { world, leaves } = field()
    const error = failureOf(() => startSimulation(world, options))
    expect(error).toBeInstanceOf(PhytomerError)
    expect(error.code).toBe(code)
    for (const word of words) expect(error.message).toContain(word)
    expect(getAttributes(world, leaves[0])).toEqual({ x: 1 })
  })

  it('is reported before its consequences', () => {
    const models = [copy('a', 'b'), copy('b', 'a'), warm, bind(copy('c', 'w'), { typo: previous() })]
    const codeOf = (count) => failureOf(() => simulate({ models: models.slice(...count) })).code
    expect([[0], [0, 3], [2, 3]].map(codeOf)).toEqual(['unknown-variable', 'cycle', 'missing-weather'])
  })

  it('gives way to the default and to a warning when checks are off', () => {
    const model = copy('y', 'w', { inputs: { w: { default: 7 } } })
    const { outputs, warnings } = run(field().world, { ...leaf(model), outputs: { Leaf: ['y', 'z'] }, check: false })
    expect(column(outputs.Leaf, 'y')).toEqual([7, 7])
    expect(warnings.map(({ code }) => code)).toEqual(['unknown-output'])
  })

  it('is refused when run is async, whose writes would land on another node', () => {
    expect(() => defineModel({ process: 'p', async run() {} })).toThrow(/cannot be async/)
  })

  it('is refused when a parameter is lacking, unknown or not a number', () => {
    const model = defineModel({ process: 'p', parameters: { k: Number }, run() {} })
    expect(() => model()).toThrow(/"k" has no default/)
    expect(() => model({ k: 1, c: 2 })).toThrow(/"c"/)
    expect(() => model({ k: '1' })).toThrow(/"k" cannot be "1"/)
  })
})

describe.each(['generated', 'plain'])('a failure in mid-run, with %s loops', (loops) => {
  const fail = (options) => failureOf(() => run(field().world, { steps: 3, loops, ...options }))
  const fragile = formula('y', ['x'], (x, { step }) => (x === 2 && step === 3 ? null.length : x))

  it('names the model, the node and the step, and keeps the cause', () => {
    const error = fail(leaf(fragile))
    expect([error.code, error.cause.name]).toEqual(['model-failed', 'TypeError'])
    expect(error.message).toMatch(/^Leaf\/y, node 5, step 3: /)
  })

  it('blames the callee, not its caller', () => {
    const caller = formula('a', [], ({ calls }) => calls.y.run() ?? 0, { calls: { y: {} } })
    expect(fail(leaf(caller, fragile)).message).toMatch(/^Leaf\/y, node 5, step 3: /)
  })

  it('keeps the earlier rows, and refuses to go on', () => {
    const { world } = field()
    const simulation = startSimulation(world, { ...leaf(fragile), steps: 5, loops })
    expect(() => runSimulation(world)).toThrow()
    expect(simulation.outputs.Leaf.rowCount).toBe(4)
    expect(failureOf(() => runSimulation(world)).code).toBe('unfinished-step')
  })

  it('finds the first NaN on request, with the inputs that made it', () => {
    const options = leaf(
      formula('y', ['x'], (x, { step }) => Math.sqrt(3 - x - step)),
      copy('z', 'y'),
    )
    expect(column(run(field().world, { ...options, steps: 2, loops }).outputs.Leaf, 'z')).toEqual([1, 0, 0, Number.NaN])
    const { code, message } = fail({ ...options, checkNaN: true })
    expect([code, message]).toEqual(['not-a-number', 'Leaf/y, node 5, step 2: "y" became NaN, with x = 2.'])
  })

  it('refuses a write to an input, or to a name that was not declared', () => {
    const writing = (name) => copy('y', 'x', { run: (organ) => Object.assign(organ, { [name]: 1 }) })
    expect(fail(leaf(writing('x'))).code).toBe('read-only')
    expect(fail(leaf(writing('why'))).message).toMatch(/Leaf\/y, node 4.*why/)
  })

  it('refuses a birth by a model that is not structural, however it is made', () => {
    const bud = { symbol: 'Bud' }
    expect(fail(leaf(formula('y', [], ({ addOrgan, node }) => addOrgan(node, bud)))).code).toBe('not-structural')
    expect(fail(leaf(formula('y', [], ({ world, node }) => addNode(world, node, bud)))).code).toBe('not-structural')
  })

  it('stops growth that never ends', () => {
    const endless = structural((_, __, { addOrgan, node }) => addOrgan(node, { symbol: 'Leaf' }))
    expect(fail(leaf(endless)).code).toBe('runaway-growth')
  })

  it('refuses a newborn that lacks an input', () => {
    const bear = structural((_, __, { addOrgan, node }) => addOrgan(node, { symbol: 'Leaf' }))
    const { code, message } = fail({ models: { Plant: [bear], Leaf: [y] } })
    expect(code).toBe('uninitialised')
    expect(message).toMatch(/"x".*node 6/)
  })

  it('refuses a day of weather that is not whole', () => {
    const daily = bind(warm, {}, { weatherWindow: { calendar: 'day' } })
    const date = [0, 1, 2].map((hour) => `2024-01-01T0${hour}:00`)
    expect(fail({ ...leaf(daily), weather: { ...hours, date } }).code).toBe('incomplete-window')
  })
})
