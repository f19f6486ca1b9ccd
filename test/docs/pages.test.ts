import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, it, onTestFinished } from 'vitest'

const root = fileURLToPath(new URL('../..', import.meta.url))
const inDocs = readdirSync(join(root, 'docs'), { recursive: true }).map((name) => `docs/${name}`)
const pages = [...readdirSync(root), ...inDocs]
  .filter((name) => name.endsWith('.md'))
  .map((name) => ({ name, text: readFileSync(join(root, name), 'utf8') }))

const withoutCode = (text) => text.replace(/^```.*?^```/gms, '')
const linksOf = (text) =>
  [...withoutCode(text).matchAll(/\]\((?!https?:)([^)\s]+)\)|src="([^"]+)"/g)].map((match) => match[1] ?? match[2])
const anchorsOf = (text) =>
  [...withoutCode(text).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )

describe('the manual', () => {
  it('has TypeScript samples that compile against the public API', () => {
    mkdirSync(join(root, '.cache'), { recursive: true })
    const folder = mkdtempSync(join(root, '.cache/samples-'))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    for (const { name, text } of pages) {
      for (const { index, 1: code } of text.matchAll(/^```ts\n(.*?)^```/gms)) {
        const line = text.slice(0, index).split('\n').length
        writeFileSync(join(folder, `${name.replaceAll('/', '-')}-line-${line}.mts`), code)
      }
    }
    expect(readdirSync(folder).length).toBeGreaterThan(10)
    const settings = { extends: '../../tsconfig.json', compilerOptions: { moduleDetection: 'force' }, include: ['.'] }
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(settings))
    const compiler = join(root, 'node_modules/typescript/bin/tsc')
    const { status, stdout } = spawnSync(process.execPath, [compiler, '-p', '.'], { cwd: folder, encoding: 'utf8' })
    expect({ status, stdout }).toEqual({ status: 0, stdout: '' })
  })

  it('links only to files and headings that exist', () => {
    const broken = pages.flatMap(({ name, text }) =>
      linksOf(text)
        .filter((link) => {
          const [file, anchor] = link.split('#')
          const path = file ? join(root, dirname(name), file) : join(root, name)
          return !existsSync(path) || (anchor && !anchorsOf(readFileSync(path, 'utf8')).includes(anchor))
        })
        .map((link) => `${name}: ${link}`),
    )
    expect(broken).toEqual([])
  })
})
