import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))

/** The environment of a user's shell: without what npm and the test runner add to it. */
export const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config)|INIT_CWD|VITEST|NODE_ENV)/.test(name)),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.endsWith('node_modules/.bin'))
    .join(':'),
  npm_config_local_prefix: undefined,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
}

export const attempt = (cwd: string, command: string, ...args: string[]) =>
  spawnSync(command, args, { cwd, env, encoding: 'utf8' })

/** The standard output of a command that must succeed. */
export function run(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, stderr, error } = attempt(cwd, command, ...args)
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${error ?? stdout + stderr}`)
  return stdout
}

/** The files as they are now, with nothing installed or built, as the one commit of a new repository. */
export function copyRepository(folder: string) {
  const made = ['.git', '.cache', 'dist', 'node_modules', 'out']
  cpSync(root, folder, { recursive: true, filter: (path) => !made.includes(relative(root, path)) })
  run(folder, 'git', 'init', '--quiet')
  run(folder, 'git', 'add', '.')
  const settings = ['user.name=check', 'user.email=check@localhost', 'commit.gpgsign=false']
  run(folder, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '--message', 'Check')
}

/** Installs the package in an empty folder, then adds a user's files. */
export function startProject(folder: string, source: string) {
  mkdirSync(folder)
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }')
  run(folder, 'npm', 'install', source)
  cpSync(join(root, 'test/package/project'), folder, { recursive: true })
  cpSync(join(root, 'test/io/formats/samples/sprig.opf'), join(folder, 'sprig.opf'))
}

export function addPackages(folder: string, ...names: string[]) {
  run(folder, 'npm', 'install', ...names.map((name) => `${name}@${manifest.devDependencies[name]}`))
}
