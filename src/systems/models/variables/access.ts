import type { NodeEntity } from '../../../components/nodes.ts'
import { type AttributeValue, type Column, readCell } from '../../../components/status.ts'
import type { World } from '../../../components/world.ts'
import { PhytomerError } from '../../../error.ts'
import { SHAPE_NAMES, type Shape } from '../plan/blueprint.ts'
import type { Link } from '../scene/links.ts'
import { type ListOwner, refuseWrite } from './list-view.ts'
import { createList, SplitList } from './lists.ts'
import { onlyColumnAfter, type Path, Place } from './paths.ts'
import { noteChange, writeNumber, writeValue } from './write.ts'

/** The node that a model is at. */
export interface Position extends ListOwner {
  readonly world: World
  readonly row: number
  readonly node: NodeEntity
}

export interface Reader {
  get(): unknown
}

export interface Writer {
  set(value: never): void
}

/** How a model gets at one of its variables. The columns are short cuts, for the cases that have one. */
export interface Access {
  readonly name: string
  readonly reader: Reader
  readonly writer: Writer
  /** Holds the number or flag to read: on the node's own row or, with a link, on that of its source. */
  readonly readColumn: Column | undefined
  readonly link: Link | undefined
  readonly isFlag: boolean
  /** Takes the number that is written, on the node's own row. */
  readonly writeColumn: Column | undefined
}

class OwnNumber {
  private readonly at: Position
  private readonly column: Column

  constructor(at: Position, column: Column) {
    this.at = at
    this.column = column
  }

  get(): number {
    return this.column.values[this.at.row]
  }

  set(value: number): void {
    const { at } = this
    writeNumber(at.world, this.column, at.row, at.node, value)
  }

  /** For generated code, which stores a new value itself. */
  noteChange(): void {
    const { at } = this
    noteChange(at.world, this.column, at.row, at.node)
  }
}

/** A number, flag, text or object, on the node itself or at the end of some links. */
class Scalar {
  private readonly place = new Place()
  private readonly at: Position
  private readonly path: Path
  private readonly name: string
  private readonly shape: Shape

  constructor(at: Position, path: Path, name: string, shape: Shape) {
    this.at = at
    this.path = path
    this.name = name
    this.shape = shape
  }

  get(): AttributeValue | undefined {
    const { column, row } = this.find()
    if (this.shape === 'number') return column.values[row]
    return this.shape === 'flag' ? column.values[row] === 1 : readCell(column, row)
  }

  set(value: AttributeValue): void {
    const { column, row, node } = this.find()
    if (value == null || (this.shape === 'flag' && typeof value !== 'boolean')) {
      throw new PhytomerError('variable-type', `"${this.name}" is ${SHAPE_NAMES[this.shape]}, and cannot be ${value}.`)
    }
    if (this.shape === 'number') writeNumber(this.at.world, column, row, node, Number(value))
    else writeValue(this.at.world, column, node, value)
  }

  private find(): Place {
    this.place.find(this.at.census, this.path, this.at.node, true)
    return this.place
  }
}

function createScalar(at: Position, path: Path, name: string, shape: Shape): Reader & Writer {
  return path.column && shape === 'number' ? new OwnNumber(at, path.column) : new Scalar(at, path, name, shape)
}

/** `write` is `undefined` for an input. The two paths differ for an output that is also read with a lag or a policy. */
export function createAccess(at: Position, name: string, shape: Shape, read: Path, write: Path | undefined): Access {
  if (shape === 'list') return accessList(at, name, read, write)
  const hasShortCut = shape === 'number' || shape === 'flag'
  return {
    name,
    reader: createScalar(at, read, name, shape),
    writer: write ? createScalar(at, write, name, shape) : { set: () => refuseWrite(name) },
    readColumn: hasShortCut ? (read.column ?? onlyColumnAfter(read)) : undefined,
    link: read.link,
    isFlag: shape === 'flag',
    writeColumn: shape === 'number' ? write?.column : undefined,
  }
}

function accessList(at: Position, name: string, read: Path, write: Path | undefined): Access {
  const target = createList(at, write ?? read, name, write !== undefined)
  const list = write && write !== read ? new SplitList(at, read, name, target) : target
  return {
    name,
    reader: { get: () => list.open(at.node) },
    writer: { set: (values: Iterable<number>) => list.open(at.node).assign([...values]) },
    readColumn: undefined,
    link: undefined,
    isFlag: false,
    writeColumn: undefined,
  }
}
