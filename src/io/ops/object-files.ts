import { extensionOf, fileNameOf, isPortablePath, leavesFolder, normalizePath } from '../paths.ts'

const NUMBER_LISTS = /(?<=<(?:mat|points|normals)>)([^<]*)/
/** Undoing a placement leaves rounding errors, far smaller than this. */
const TOLERANCE = 1e-10

/** The files of a scene's objects, by their path from its folder. */
export class ObjectFiles {
  readonly files = new Map<string, Uint8Array>()
  /** Paths in lower case, since some disks do not tell letter cases apart. */
  private readonly taken = new Map<string, string>()

  /** Stores an object and returns its path: the wanted one, unless a different object is already there. */
  add(wanted: string, bytes: Uint8Array, rank: number): string {
    for (let path = wanted; ; path = path.replace(/(?=\.[^.]*$)/, `_${rank}`)) {
      const holder = this.taken.get(path.toLowerCase())
      if (holder === undefined) {
        this.taken.set(path.toLowerCase(), path)
        this.files.set(path, bytes)
        return path
      }
      if (areSameObject(this.files.get(holder) as Uint8Array, bytes)) return holder
    }
  }
}

/** An object's own path, brought inside the scene's folder; nothing if it does not suit the object's format. */
export function confinePath(path: string, extension: string): string | undefined {
  const inside = leavesFolder(path) ? fileNameOf(path) : normalizePath(path)
  return extensionOf(inside) === extension && isPortablePath(inside) ? inside : undefined
}

function areSameObject(first: Uint8Array, second: Uint8Array): boolean {
  const [left, right] = [first, second].map((bytes) => new TextDecoder().decode(bytes).split(NUMBER_LISTS))
  return (
    left.length === right.length &&
    left.every((text, at) => text === right[at] || (at % 2 === 1 && areClose(text, right[at])))
  )
}

function areClose(first: string, second: string): boolean {
  const [left, right] = [first, second].map((text) => text.split(' ').map(Number))
  return left.length === right.length && left.every((value, at) => Math.abs(value - right[at]) <= TOLERANCE)
}
