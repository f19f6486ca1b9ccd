import { PhytomerError } from '../../../error.ts'
import type { Model, Procedure } from '../model.ts'
import { ListView } from '../variables/list-view.ts'

function show(value: unknown): string {
  if (!(value instanceof ListView)) return String(value)
  return `a list of ${value.length} with the sum ${value.sum()}`
}

/** A model's `run`, made to throw as soon as it leaves NaN in an output. */
export function checkedRun({ code, declaration }: Model): Procedure {
  const outputs = Object.keys(declaration.outputs ?? {})
  const inputs = Object.keys(declaration.inputs ?? {})
  return (organ, parameters, context) => {
    code.run(organ, parameters, context)
    const variables = organ as Record<string, unknown>
    for (const name of outputs) {
      const value = variables[name]
      if (!(value instanceof ListView ? [...value].some(Number.isNaN) : Number.isNaN(value))) continue
      const causes = inputs.map((input) => `${input} = ${show(variables[input])}`).join(', ')
      throw new PhytomerError('not-a-number', `"${name}" became NaN${causes && `, with ${causes}`}.`)
    }
  }
}
