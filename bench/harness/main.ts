import type { Measurement } from './measure.ts'

const name = process.argv[2]
const benchmark: { default(): Promise<Measurement> } = await import(`../${name}.bench.js`)
const { ours, baseline, unit } = await benchmark.default()
console.log(JSON.stringify({ name, ours, baseline, unit, ratio: baseline / ours }))
