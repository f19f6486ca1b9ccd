import { randomBytes } from 'node:crypto'
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { basename, dirname, join, resolve, sep } from 'node:path'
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

/** The files that are neither committed nor discarded. */
const drafts = new Set<string>()

function removeDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true })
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
  return beginDraft(path, dirname(path))
}

function beginDraft(path: string, folder: string): PendingFile {
  if (path === '') throw new PhytomerError('cannot-write', 'The name of the file to write is empty. Give a path.')
  const draft = join(folder, `.${basename(path).slice(0, 64)}.${randomBytes(6).toString('hex')}.part`)
  let descriptor: number | undefined
  const close = (): void => {
    if (descriptor !== undefined) closeSync(descriptor)
    descriptor = undefined
  }
  const forget = (): void => {
    if (drafts.delete(draft) && drafts.size === 0) process.off('exit', removeDrafts)
  }
  const discard = (): void => {
    close()
    if (drafts.has(draft)) rmSync(draft, { force: true })
    forget()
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
    checkReplaceable(path)
    mkdirSync(folder, { recursive: true })
    descriptor = openSync(draft, 'wx')
    if (drafts.size === 0) process.on('exit', removeDrafts)
    drafts.add(draft)
  })
  return {
    write: (data) => attempt(() => writeFileSync(descriptor as number, data)),
    commit: () =>
      attempt(() => {
        fsyncSync(descriptor as number)
        close()
        renameSync(draft, path)
        forget()
      }),
    discard,
  }
}

/** A rename fails on a folder only once the work is done, and would put a plain file in the place of a device or pipe. */
function checkReplaceable(path: string): void {
  const found = statSync(path, { throwIfNoEntry: false })
  if (found?.isDirectory() || path.endsWith('/') || path.endsWith(sep)) throw new Error(CAUSES.EISDIR)
  if (found && !found.isFile()) throw new Error('it is a device or a pipe, not a file')
}

/** Refuses a place before the work that is to fill it, and leaves nothing there. */
export function checkWritable(path: string): void {
  beginDraft(path, existingAncestor(path)).discard()
}

/** The nearest of the places above a path that exists. */
export function existingAncestor(path: string): string {
  let folder = dirname(resolve(path))
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder)
  return folder
}

/** Writes a file whole or not at all. */
export function writeWhole(path: string, data: string | Uint8Array): void {
  const file = beginFile(path)
  file.write(data)
  file.commit()
}
