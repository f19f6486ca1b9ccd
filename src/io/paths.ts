const ABSOLUTE = /^(?:[\\/]|[A-Za-z]:)/

/** A path's last part. Both kinds of slash separate parts. */
export function fileNameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
}

/** A path's extension in lower case, with its point; empty if it has none. */
export function extensionOf(path: string): string {
  const name = fileNameOf(path)
  return name.includes('.') ? name.slice(name.lastIndexOf('.')).toLowerCase() : ''
}

/** A path with `/` between its parts, and no `.` or `..` that can be worked out. */
export function normalizePath(path: string): string {
  const parts: string[] = []
  for (const part of path.split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop()
    else if (part !== '' && part !== '.') parts.push(part)
  }
  return (/^[\\/]/.test(path) ? '/' : '') + parts.join('/')
}

/** The path of a file that the file at `from` cites. */
export function resolvePath(from: string, cited: string): string {
  const folder = ABSOLUTE.test(cited) ? '' : from.slice(0, from.length - fileNameOf(from).length)
  return folder + normalizePath(cited)
}

/** Whether a path is absolute or climbs out of the folder that it starts in. */
export function leavesFolder(path: string): boolean {
  return ABSOLUTE.test(path) || ABSOLUTE.test(normalizePath(path)) || normalizePath(path).split('/')[0] === '..'
}

/** Whether a relative path suits every system, and reads back as one field of a table. */
export function isPortablePath(path: string): boolean {
  return !/[:*?"<>|;,\p{Cc}]|^[#\s]/u.test(path)
}
