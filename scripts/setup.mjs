import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

/** Runs a set-up command with its output on standard error, which leaves standard output to results. */
export function attempt(command, args) {
  const shell = process.platform === 'win32' && command === 'npm'
  return spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell }).status === 0
}

function mustRun(command, args) {
  if (attempt(command, args)) return
  console.error(`Set-up failed at: ${[command, ...args].join(' ')}`)
  process.exit(1)
}

/** Runs a script with this process's terminal, and ends this process as that one ends. */
export function handOver(args, options = {}) {
  // Ctrl-C reaches the child too, and the child decides how to stop.
  process.on('SIGINT', () => {})
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit', ...options })
  process.exit(status ?? 1)
}

function compile(args) {
  mustRun(process.execPath, ['node_modules/typescript/bin/tsc', ...args])
}

function passingFolder() {
  mkdirSync(join(root, '.cache'), { recursive: true })
  const folder = mkdtempSync(join(root, '.cache/compiled-'))
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Writes the package's declaration files into a folder that lasts as long as this process. */
export function compileDeclarations() {
  const folder = passingFolder()
  compile(['-p', 'tsconfig.build.json', '--emitDeclarationOnly', '--outDir', folder])
  return folder
}

/**
 * Compiles a project with the source, as the package is compiled, into a folder that lasts as long as this process.
 * Its code imports the package by its name, as a user's does.
 */
export function compileApart(project) {
  const folder = passingFolder()
  compile(['-p', project, '--noEmit', 'false', '--noCheck', '--outDir', folder])
  const exports = { '.': './src/index.js', './*': './src/*/index.js' }
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'phytomer', type: 'module', exports }))
  return folder
}

function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0
  return Math.max(stats.mtimeMs, ...readdirSync(path).map((name) => lastChange(join(path, name))))
}

function whenStale(stamp, sources, update) {
  if (sources.every((source) => lastChange(join(root, source)) < lastChange(join(root, stamp)))) return
  update()
  writeFileSync(join(root, stamp), '')
}

export function install() {
  whenStale('node_modules/.installed', ['package-lock.json'], () => {
    console.error('Installing dependencies…')
    // The flags of an npm command that runs this one, such as `install --global` or `pack --dry-run`, are inherited.
    const here = ['--global=false', '--dry-run=false', '--include=dev', '--include=optional']
    mustRun('npm', ['install', ...here, '--ignore-scripts', '--no-save', '--no-audit', '--no-fund'])
  })
}

export function build() {
  const sources = ['src', 'demo', 'scripts', 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json']
  whenStale('dist/.built', sources, () => {
    console.error('Building…')
    rmSync(join(root, 'dist'), { recursive: true, force: true })
    compile(['-p', 'tsconfig.build.json'])
    mustRun(process.execPath, ['scripts/bundle.mjs'])
    mustRun(process.execPath, ['node_modules/vite/bin/vite.js', 'build', 'demo', '--logLevel', 'warn'])
  })
}
