import { afterEach, describe, expect, it, vi } from 'vitest'

afterEach(() => vi.unstubAllGlobals())

/** A fresh copy of the package, whose `new Function` goes through `construct`. */
async function importWith(construct) {
  vi.resetModules()
  const phytomer = await import('phytomer')
  vi.stubGlobal('Function', new Proxy(Function, { construct }))
  return phytomer
}

function addUp({ defineModel, simulate }, names, size = {}) {
  const [output, ...inputs] = names
  const model = defineModel({
    process: output,
    parameters: { [output]: 100 },
    inputs: Object.fromEntries(inputs.map((name) => [name, { unit: output }])),
    outputs: { [output]: {} },
    run(organ, parameters) {
      organ[output] = inputs.reduce((sum, name) => sum + organ[name], parameters[output])
    },
  })
  const status = Object.fromEntries(inputs.map((name, index) => [name, index + 1]))
  return simulate({ models: [model()], status, symbol: output, outputs: [output], ...size }).values[output].at(-1)
}

describe('generated code', () => {
  it('holds no name, unit or equation of the user', async () => {
    const sources = []
    const phytomer = await importWith((Target, parts) => {
      sources.push(parts.join())
      return new Target(...parts)
    })
    const names = ['MARK"]; throw 1; //', 'MARK`\n*/', 'MARK\\']
    expect(addUp(phytomer, names, { objects: Array(1000).fill({}), steps: 1001 })).toBe(103)
    // The cursor, and then the pass that a long run is given.
    expect(sources).toHaveLength(2)
    expect(sources.join()).not.toMatch(/MARK|reduce/)
  })

  it('takes names that JavaScript or the cursor itself uses', async () => {
    const phytomer = await importWith((Target, parts) => new Target(...parts))
    const names = ['constructor', '__proto__', '$frame', '$$0_0', 'row', 'toString', '0']
    for (const loops of ['generated', 'plain']) expect(addUp(phytomer, names, { loops })).toBe(121)
  })

  it('is tried once and then done without, where a page forbids it', async () => {
    const refuse = vi.fn(() => {
      throw new EvalError('Refused by the content security policy')
    })
    const phytomer = await importWith(refuse)
    expect([addUp(phytomer, ['y', 'a', 'b']), addUp(phytomer, ['y', 'a'])]).toEqual([103, 101])
    expect(refuse).toHaveBeenCalledTimes(1)
  })
})
