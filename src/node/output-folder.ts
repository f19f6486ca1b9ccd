import { existsSync, readdirSync, rmdirSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import type { ColumnTable } from '../graph/column-table.ts'
import { type TableEncoder, tableEncoders } from '../io/tables/encoder.ts'
import { beginFile, type PendingFile } from './write-whole.ts'

export type TableFormat = 'csv' | 'arrow'

/** A folder that takes tables a chunk at a time. No file appears or changes before `commit`. */
export interface OutputFolder {
  append(name: string, rows: ColumnTable): void
  commit(): void
  discard(): void
}

/** Characters that some file system refuses or gives a meaning, and the sign that escapes them. */
const UNSAFE = /[\p{Cc}"%*/:<>?\\|]|^\./gu

export async function openOutputFolder(folder: string, format: TableFormat): Promise<OutputFolder> {
  const startEncoder = await tableEncoders(format)
  const tables = new Map<string, { file: PendingFile; encoder: TableEncoder }>()
  const taken = new Set<string>()
  let made = missingFolders(folder)
  // An unwritable folder is refused before the run, not after it.
  beginFile(join(folder, 'tables')).discard()
  return {
    append(name, rows) {
      let table = tables.get(name)
      if (!table) {
        table = { file: beginFile(join(folder, `${claimName(taken, name)}.${format}`)), encoder: startEncoder() }
        tables.set(name, table)
      }
      table.file.write(table.encoder.append(rows))
    },
    commit() {
      for (const { file, encoder } of tables.values()) file.write(encoder.finish())
      for (const { file } of tables.values()) file.commit()
      made = []
    },
    discard() {
      for (const { file } of tables.values()) file.discard()
      for (const each of made) if (existsSync(each) && readdirSync(each).length === 0) rmdirSync(each)
    },
  }
}

/** A folder and those above it that do not exist yet, deepest first. */
function missingFolders(folder: string): string[] {
  const missing: string[] = []
  for (let path = resolve(folder); !existsSync(path) && path !== dirname(path); path = dirname(path)) missing.push(path)
  return missing
}

/** A name that every file system takes, and tells from those already taken whatever their letter case. */
function claimName(taken: Set<string>, name: string): string {
  const safe = name.replace(UNSAFE, (sign) => `%${sign.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`)
  let free = safe
  for (let count = 2; taken.has(free.toLowerCase()); count++) free = `${safe}-${count}`
  taken.add(free.toLowerCase())
  return free
}
