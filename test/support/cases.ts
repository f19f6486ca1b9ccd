import { readFileSync } from 'node:fs'

/** The acceptance cases of `test/cases/<topic>.json`. */
export const readCases = (topic: string) =>
  JSON.parse(readFileSync(new URL(`../cases/${topic}.json`, import.meta.url), 'utf8'))
