import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'

const read = (path) => readFileSync(new URL(`../../docs/${path}`, import.meta.url), 'utf8')
const entries = ['', '/io', '/library', '/render', '/node']
const exported = Object.assign({}, ...(await Promise.all(entries.map((entry) => import(`phytomer${entry}`)))))

/** The code in the last cell of each row of the tables. */
const ours = [...read('from-julia.md').matchAll(/^\|.*\|(.*)\|$/gm)]
  .flatMap(([, cell]) => [...cell.matchAll(/`(.*?)`/g)])
  .map(([, code]) => code)

describe('the names that from-julia.md gives as ours', () => {
  it('are exports', () => {
    const names = ours.filter((code) => !/^[{.]/.test(code))
    expect(names.length).toBeGreaterThan(150)
    expect(names.filter((name) => !name.split('.').reduce((parent, key) => parent?.[key], exported))).toEqual([])
  })

  it('or options and fields of the public types', () => {
    const declared = new Set(read('api/report.txt').match(/(?<=^ +(readonly )?)\w+(?=\??[:(])/gm))
    const keys = ours.filter((code) => /^[{.]/.test(code)).flatMap((code) => code.match(/(?<=[{,] |^\.)\w+/g))
    expect(keys.length).toBeGreaterThan(80)
    expect(keys.filter((key) => !declared.has(key))).toEqual([])
  })
})
