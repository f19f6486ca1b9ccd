import { extensionOf } from '../../src/io/paths.ts'
import { byId } from './dom.ts'
import { showError } from './notices.ts'

/** Files by their path within what was dropped. */
export type Files = Map<string, File>

/** In the order in which one of several files is taken for the one to show. */
const PREFERRED = ['.ops', '.opf', '.mtg', '.xlsx', '.xlsm', '.gwa', '.glb', '.gltf', '.ply', '.obj']
const TABLES = ['.csv', '.tsv', '.txt']
/** Bytes of a table in which an MTG would have shown its header. */
const HEAD = 65_536

/** Calls `onFiles` with whatever is dropped on the page, folders included, or picked with the Open button. */
export function watchFiles(onFiles: (files: Files) => void): void {
  const picker = byId<HTMLInputElement>('picker')
  byId('open').onclick = () => picker.click()
  picker.onchange = () => {
    const files = [...(picker.files ?? [])]
    picker.value = ''
    if (files.length > 0) onFiles(new Map(files.map((file) => [file.name, file])))
  }
  const invitation = byId('drop')
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    invitation.hidden = false
  })
  // The pointer reports moves again only once a drag is over.
  for (const type of ['dragleave', 'pointermove'])
    invitation.addEventListener(type, () => invitation.toggleAttribute('hidden', true))
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    invitation.hidden = true
    gather(event.dataTransfer).then(onFiles, showError)
  })
}

async function gather({ items }: DataTransfer): Promise<Files> {
  const files: Files = new Map()
  // The items can be read only during the event.
  const dropped = [...items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }))
  for (const { entry, file } of dropped) {
    if (entry?.isDirectory) await gatherFolder(entry as FileSystemDirectoryEntry, files)
    else if (file) files.set(file.name, file)
  }
  return files
}

async function gatherFolder(folder: FileSystemDirectoryEntry, files: Files): Promise<void> {
  const reader = folder.createReader()
  const readSome = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject))
  for (let entries = await readSome(); entries.length > 0; entries = await readSome()) {
    for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
      if (entry.isDirectory) await gatherFolder(entry as FileSystemDirectoryEntry, files)
      else
        files.set(
          entry.fullPath.slice(1),
          await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
        )
    }
  }
}

/** The file to show, then any others that could have been. A scene comes before its objects, and hides them. */
export function rankFiles(files: Files): string[] {
  const depth = (path: string): number => path.split('/').length
  const paths = [...files.keys()].sort((one, other) => depth(one) - depth(other) || one.localeCompare(other))
  const ranked = [...PREFERRED, ...TABLES].map((extension) => paths.filter((path) => extensionOf(path) === extension))
  if (ranked[0].length > 0) return ranked[0]
  return ranked.some((group) => group.length > 0) ? ranked.flat() : paths.slice(0, 1)
}

/** A table is weather, unless it is an MTG that a spreadsheet saved. The header may be in UTF-16. */
export async function isWeather(file: File): Promise<boolean> {
  if (!TABLES.includes(extensionOf(file.name))) return false
  return !/^[\t ;,"]{0,99}CLASSES ?:/im.test((await file.slice(0, HEAD).text()).replaceAll('\0', ''))
}
