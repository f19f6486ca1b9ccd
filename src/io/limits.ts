import { PhytomerError } from '../error.ts'

/** Bytes in one file, or unpacked from one workbook. JavaScript's longest string has 512 Mi characters. */
export const LARGEST_FILE = 500 * 2 ** 20

/** Nodes in one file, with ranges expanded and a scene's objects counted. Depth has no limit of its own. */
export const MOST_NODES = 5_000_000

/** Refuses a file of more bytes than can be read. */
export function checkSize(file: string, bytes: number): void {
  if (bytes <= LARGEST_FILE) return
  throw new PhytomerError(
    'too-large',
    `${file}: this is over the limit of ${LARGEST_FILE / 2 ** 20} MB for one file. Split it into smaller files.`,
  )
}

/** Refuses more nodes than can be read. `place` is the file, with its line if one is to blame. */
export function checkNodeCount(place: string, count: number): void {
  if (count <= MOST_NODES) return
  throw new PhytomerError(
    'too-large',
    `${place}: this makes ${count} nodes, over the limit of ${MOST_NODES} for one file. Correct it, or split the file.`,
  )
}

/** Attribute cells in one file: for each symbol, its nodes times the names that any of them has. */
export const MOST_CELLS = 100_000_000

/** Refuses more attribute cells than can be held. */
export function checkCellCount(place: string, count: number): void {
  if (count <= MOST_CELLS) return
  throw new PhytomerError(
    'too-large',
    `${place}: this makes ${count} attribute cells, over the limit of ${MOST_CELLS} for one file. Split the file.`,
  )
}
