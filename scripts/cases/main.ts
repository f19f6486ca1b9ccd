import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parseArgs } from 'node:util'
import { runReconstructionCase } from './reconstruction.ts'
import { runSimulationCase } from './simulation.ts'

const USAGE = 'Usage: npm run cases -- FILE... [--data FOLDER] [--plain]'

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

function readCases(file: string): { name?: string }[] {
  const cases: unknown = JSON.parse(readFileSync(file, 'utf8').replace(/^\ufeff/, ''))
  const isCase = (entry: unknown): boolean => typeof entry === 'object' && entry !== null
  if (Array.isArray(cases) && cases.length > 0 && cases.every(isCase)) return cases
  throw new Error('this is not a list of cases. See test/cases/simulation.json or reconstruction.json.')
}

/** The data that cases cite lies beside them, beside their folder, or beside the clone. */
function findData(file: string, root: string): string {
  const places = [join(dirname(file), 'data'), join(dirname(file), '../data'), join(root, '../shared/data')]
  return places.find((place) => existsSync(place)) ?? places[0]
}

async function countFailures(cases: { name?: string }[], dataFolder: string, plain: boolean): Promise<number> {
  let failed = 0
  for (const [at, testCase] of cases.entries()) {
    try {
      if ('setup' in testCase) runSimulationCase(testCase, { dataFolder, loops: plain ? 'plain' : 'generated' })
      else await runReconstructionCase(testCase, { dataFolder })
    } catch (error) {
      failed++
      console.log(`FAIL ${testCase.name ?? `case ${at + 1}`}\n${messageOf(error).replace(/^/gm, '  ')}`)
    }
  }
  return failed
}

function readArguments(args: string[]) {
  const options = { data: { type: 'string' }, plain: { type: 'boolean', default: false } } as const
  try {
    return parseArgs({ args, options, allowPositionals: true })
  } catch (error) {
    console.error(messageOf(error))
    return undefined
  }
}

/** Runs every case of the files, and gives the exit code. */
export async function main(args: string[], root: string): Promise<number> {
  const { values, positionals: files = [] } = readArguments(args) ?? {}
  if (!values || files.length === 0) {
    console.error(USAGE)
    return 2
  }
  let [total, failed] = [0, 0]
  for (const file of files) {
    try {
      const cases = readCases(file)
      total += cases.length
      failed += await countFailures(cases, values.data ?? findData(file, root), values.plain)
    } catch (error) {
      console.error(`${file}: ${messageOf(error)}`)
      return 1
    }
  }
  console.log(`${total - failed} passed, ${failed} failed`)
  return failed > 0 ? 1 : 0
}
