import { randomBytes } from 'node:crypto'
import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { PhytomerError } from '../error.ts'

/** A file being written. Its path keeps what it held, or stays absent, until `commit`. */
export interface PendingFile {
  write(data: string | Uint8Array): void
  commit(): void
  discard(): void
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
  EEXIST: 'part of its path is not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
}

/** Turns a failure of the file system into a message for the user. */
export function fileError(path: string, action: 'read' | 'write', error: unknown): PhytomerError {
  const { code = '', message } = error as NodeJS.ErrnoException
  return new PhytomerError(`cannot-${action}`, `${path}: cannot ${action}: ${CAUSES[code] ?? message}.`, {
    cause: error,
  })
}

/** Starts a file that appears whole or not at all, making its folder if need be. */
export function beginFile(path: string): PendingFile {
  const draft = join(dirname(path), `.${basename(path).slice(0, 64)}.${randomBytes(6).toString('hex')}.part`)
  let descriptor: number | undefined
  const close = (): void => {
    if (descriptor !== undefined) closeSync(descriptor)
    descriptor = undefined
  }
  let isStarted = false
  const discard = (): void => {
    close()
    if (isStarted) rmSync(draft, { force: true })
  }
  const attempt = (action: () => void): void => {
    try {
      action()
    } catch (error) {
      discard()
      throw fileError(path, 'write', error)
    }
  }
  attempt(() => {
    mkdirSync(dirname(path), { recursive: true })
    descriptor = openSync(draft, 'wx')
    isStarted = true
  })
  return {
    write: (data) => attempt(() => writeFileSync(descriptor as number, data)),
    commit: () =>
      attempt(() => {
        fsyncSync(descriptor as number)
        close()
        renameSync(draft, path)
      }),
    discard,
  }
}

/** Writes a file whole or not at all. */
export function writeWhole(path: string, data: string | Uint8Array): void {
  const file = beginFile(path)
  file.write(data)
  file.commit()
}
