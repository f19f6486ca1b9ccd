import { referenceOf } from './items.mjs'

const placeOf = (item) => `src/${item.fileUrlPath.replace('.d.ts', '.ts')}`

function undocumented(exports) {
  const documented = new Set(exports.filter((item) => item.docComment).map((item) => item.title))
  return exports
    .filter((item) => !documented.has(item.title))
    .map((item) => `${placeOf(item)}: ${item.title} is exported with no doc comment. Say what it is, with units.`)
}

/** An alias can be spelt out and a generic type is inferred, but to wrap a function one needs its interfaces. */
function unnameable(exports, support) {
  const hidden = new Set(
    support.filter((item) => item.kind === 'Interface' && !item.typeParameters).map((item) => item.name),
  )
  const ranges = (item) => [item.returnTypeTokenRange, ...item.parameters.map((one) => one.parameterTypeTokenRange)]
  return exports
    .filter((item) => item.kind === 'Function')
    .flatMap((item) =>
      ranges(item)
        .flatMap(({ startIndex, endIndex }) => item.excerptTokens.slice(startIndex, endIndex).map(referenceOf))
        .filter((name) => hidden.has(name))
        .map((name) => `${placeOf(item)}: ${item.title} takes or gives a ${name}, which is not exported. Export it.`),
    )
}

function unread(entries, exports) {
  const titles = new Set(exports.map((item) => item.title))
  const all = entries.flatMap(({ names }) => names)
  return all
    .filter((name, at) => !titles.has(name) || all.indexOf(name) !== at)
    .map((name) => `${name} is exported twice, or has no declaration. Give it one entry point, and no @internal.`)
}

export function findFaults(entries, exports, support) {
  return [...unread(entries, exports), ...undocumented(exports), ...unnameable(exports, support)]
}
