const TYPE_KINDS = ['Interface', 'TypeAlias']

export const isType = (item) => TYPE_KINDS.includes(item.kind)

/** A name without the number that the extractor adds when two declarations share it. */
export const plain = (text) => text.replace(/\b([A-Z][a-z]\w*|[a-z]+[A-Z]?[a-z]*)_\d\b(?!['"])/g, '$1')

/** The name of the package's own declaration that a token refers to. */
export const referenceOf = (token) => /^phytomer!~?(?:\w+\.)*(\w+):/.exec(token.canonicalReference ?? '')?.[1]

export const referencesOf = (item) =>
  [...item.excerptTokens.map(referenceOf), ...(item.members ?? []).flatMap(referencesOf)].filter(Boolean)

function withMembers(item, title) {
  if (item.kind !== 'Namespace') return [{ ...item, title }]
  const members = item.members.flatMap((member) => withMembers(member, `${title}.${member.name}`))
  return [{ ...item, title, members: [] }, ...members]
}

/** Every export, with its `entry` point and the `title` by which a user names it, such as `poses.compose`. */
export function listExports({ entries, items }) {
  return entries.flatMap(({ name: entry, names }) => {
    const spellings = (name) =>
      items.filter((item) => plain(item.name) === name && !item.canonicalReference.includes('~'))
    const exported = names.flatMap(spellings)
    return exported.flatMap((item) => withMembers(item, plain(item.name))).map((item) => ({ ...item, entry }))
  })
}

/** The declarations that exports are written with, but that are not exported themselves. */
export function listSupport(exports, items) {
  const known = new Set(exports.filter((item) => isType(item) || item.title === item.name).map((item) => item.name))
  const found = []
  const visit = (user) => {
    for (const name of referencesOf(user)) {
      if (known.has(name)) continue
      known.add(name)
      const item = items.find((other) => other.name === name)
      if (!item) continue
      found.push({ ...item, title: plain(name), entry: user.entry })
      visit(found.at(-1))
    }
  }
  for (const item of exports) visit(item)
  return found
}
