import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { cliPath, scratchFolder } from './cli.ts'

/** Runs `phytomer view` until the test ends, and gives the address that it prints. */
export async function startView(
  args: string[],
  { cwd = process.cwd(), env = {}, flags = ['--no-open', '--port', '0'] } = {},
) {
  const child = spawn(process.execPath, [cliPath, 'view', ...args, ...flags], { cwd, env: { ...process.env, ...env } })
  onTestFinished(() => void child.kill())
  let stderr = ''
  child.stderr.on('data', (text) => (stderr += text))
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.once('data', (text) => resolve(String(text).trim()))
    once(child, 'close').then(() => reject(new Error(stderr)))
  })
  return { url, child, stderr: () => stderr }
}

/** A scratch folder that holds these files. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder()
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return folder
}

/** A stem of three internodes, 100 long and 30 wide each, with no geometry. */
export const STEM_MTG = `CODE:\tFORM-A
CLASSES:
SYMBOL\tSCALE\tDECOMPOSITION\tINDEXATION\tDEFINITION
$\t0\tFREE\tFREE\tIMPLICIT
P\t1\tFREE\tFREE\tEXPLICIT
I\t2\tFREE\tFREE\tEXPLICIT
DESCRIPTION:
LEFT\tRIGHT\tRELTYPE\tMAX
I\tI\t<\t1
FEATURES:
NAME\tTYPE
Length\tREAL
Width\tREAL
note\tSTRING
vigour\tREAL
MTG:
ENTITY-CODE\tLength\tWidth\tnote\tvigour
/P1\t\t\t\t7
^/I1\t100\t30
^<I2\t100\t30\t<img src=x onerror=alert(1)>
^<I3\t100\t30
`

/** Daily weather from 1 May 2003. */
export const weatherCsv = (days: number) =>
  [
    'date,T,Rh,Wind,Ri_SW_f',
    ...Array.from({ length: days }, (_, day) => `2003-05-${String(day + 1).padStart(2, '0')},24,0.6,1,250`),
  ].join('\n')
