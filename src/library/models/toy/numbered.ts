import { defineModel } from '../../../index.ts'
import { INDEPENDENT } from '../declarations.ts'

/** var3 = a + var1 · var2. */
export const process1 = defineModel({
  process: 'process1',
  parameters: { a: Number },
  inputs: { var1: {}, var2: {} },
  outputs: { var3: {} },
  ...INDEPENDENT,
  run(node, { a }) {
    node.var3 = a + node.var1 * node.var2
  },
})

/** Shows a hard dependency on any model of a process, and the use of weather. */
export const process2 = defineModel({
  process: 'process2',
  inputs: { var1: {}, var3: {} },
  outputs: { var4: {}, var5: {} },
  weather: ['T', 'Wind', 'Rh'],
  calls: { process1: {} },
  ...INDEPENDENT,
  run(node, _, { weather, calls }) {
    calls.process1.run()
    node.var4 = 2 * node.var3
    node.var5 = node.var4 + weather.T + 2 * weather.Wind + 3 * weather.Rh
  },
})

/** Shows a hard dependency on one particular model, whose output it overwrites. */
export const process3 = defineModel({
  process: 'process3',
  inputs: { var5: {} },
  outputs: { var4: {}, var6: {} },
  calls: { process2: { models: [process2] } },
  ...INDEPENDENT,
  run(node, _, { calls }) {
    calls.process2.run()
    node.var4 *= 2
    node.var6 = node.var5 + node.var4
  },
})

/** Provides the inputs of `process1` from var0. */
export const process4 = defineModel({
  process: 'process4',
  inputs: { var0: {} },
  outputs: { var1: {}, var2: {} },
  ...INDEPENDENT,
  run(node) {
    node.var1 = node.var0 + 0.01
    node.var2 = node.var1 + 0.02
  },
})

/** var7 = var5 · var6. */
export const process5 = defineModel({
  process: 'process5',
  inputs: { var5: {}, var6: {} },
  outputs: { var7: {} },
  ...INDEPENDENT,
  run(node) {
    node.var7 = node.var5 * node.var6
  },
})

/** var8 = var7 + 1. Its unused input var9 still puts it after `process7`. */
export const process6 = defineModel({
  process: 'process6',
  inputs: { var7: {}, var9: {} },
  outputs: { var8: {} },
  ...INDEPENDENT,
  run(node) {
    node.var8 = node.var7 + 1
  },
})

/** var9 = var0 + 1. Its unused input var3 still puts it after `process1`. */
export const process7 = defineModel({
  process: 'process7',
  inputs: { var0: {}, var3: {} },
  outputs: { var9: {} },
  ...INDEPENDENT,
  run(node) {
    node.var9 = node.var0 + 1
  },
})
