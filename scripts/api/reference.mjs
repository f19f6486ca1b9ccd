import { isType, plain, referencesOf } from './items.mjs'

/** The pages of the core, by the source folders that they cover. The first match wins. */
const CORE_PAGES = [
  { page: 'graph', topic: 'Worlds, nodes and their attributes', source: /^(components|graph|error)/ },
  { page: 'models', topic: 'Models, simulations and fitting', source: /^(systems\/(models|fit)|math\/statistics)/ },
  {
    page: 'stands',
    topic: 'Species, sowing, scenarios, copies and threads',
    source: /^systems\/(stand|copies|threads)/,
  },
  { page: 'light', topic: 'Light', source: /^(systems\/light|weather\/sky)/ },
  { page: 'weather', topic: 'Weather and sun', source: /^weather/ },
  {
    page: 'reconstruction',
    topic: 'Reconstruction and bending',
    source: /^(systems\/(reconstruction|bending)|geometry\/cantilever)/,
  },
  { page: 'geometry', topic: 'Meshes, prototypes and organs', source: /^(geometry|systems\/shapes)/ },
  { page: 'math', topic: 'Poses, rotations, maps and curves', source: /^math/ },
  { page: 'systems', topic: 'The tick and the instance buffers', source: /^/ },
].map((page) => ({ ...page, entry: 'phytomer' }))

const OTHER_PAGES = Object.entries({
  io: 'File formats, as bytes',
  library: 'The models and species that ship',
  render: 'The renderer',
  three: 'The three.js adapter',
  node: 'Files on disk, and pictures with no window',
}).map(([page, topic]) => ({ page, topic, entry: `phytomer/${page}`, source: /^/ }))

const PAGES = [...CORE_PAGES, ...OTHER_PAGES]
const NOTICE = '<!-- Generated from the doc comments by `npm run api`. -->'

const pageOf = (item) => PAGES.find(({ entry, source }) => entry === item.entry && source.test(item.fileUrlPath))
const headingOf = (item) => (isType(item) ? `type ${item.title}` : item.title)
const anchorOf = (item) => headingOf(item).toLowerCase().replaceAll('.', '').replace(' ', '-')
const linkTo = (item) => `[${item.title}](${pageOf(item).page}.md#${anchorOf(item)})`
const code = (text) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``)

const prose = (item) =>
  item.docComment
    .replace(/^\/\*\*|\*\/\s*$/g, '')
    .replace(/^ *\* ?/gm, '')
    .replace(/(?<=\S)\n(?![\n-])/g, ' ')
    .trim()

function signatureOf(item) {
  const text = item.excerptTokens.map((token) => token.text).join('')
  return plain(text)
    .replace(/\/\*\*.*?\*\//gs, '')
    .replace(/^(export )?(declare )?(function |const )?|\breadonly (?=\w+\??:)|import\([^)]*\)\./g, '')
    .replace(/\binput\?:/g, 'options?:')
    .replace(/\s+/g, ' ')
    .replace(/;( })|;? ?$/g, '$1')
}

function describe(overloads, byName) {
  const [item] = overloads
  const hasSignature = item.kind !== 'Namespace' && signatureOf(item) !== `interface ${item.title}`
  const members = (item.members ?? []).map((member) =>
    [`- ${code(signatureOf(member))}`, prose(member).replace(/\n+/g, ' ')].filter(Boolean).join(': '),
  )
  const used = [...new Set(overloads.flatMap(referencesOf))]
    .filter((name) => !['World', 'NodeEntity', item.name].includes(name) && byName.has(name))
    .map((name) => linkTo(byName.get(name)))
  const text = [...overloads.map(prose), used.length > 0 && `See ${used.join(', ')}.`].filter(Boolean).join(' ')
  const signatures = hasSignature ? overloads.map((one) => code(signatureOf(one))) : []
  return [`### ${headingOf(item)}`, ...signatures, text, members.join('\n')].filter(Boolean).join('\n\n')
}

function section(heading, items, byName) {
  const titles = [...new Set(items.map((item) => item.title))].sort((a, b) => a.localeCompare(b, 'en'))
  const parts = titles.map((title) =>
    describe(
      items.filter((item) => item.title === title),
      byName,
    ),
  )
  return parts.length > 0 ? [heading, ...parts] : []
}

function contents(exports) {
  const rows = PAGES.map((page) => {
    const values = exports.filter((item) => pageOf(item) === page && !isType(item) && item.title === item.name)
    const links = [...new Set(values.map(linkTo))].sort((a, b) => a.localeCompare(b, 'en'))
    return `| [${page.topic}](${page.page}.md) | \`${page.entry}\` | ${links.join(', ')} |`
  })
  return [
    '# API reference',
    NOTICE,
    'A node is an entity id (`NodeEntity`) of a `World`. [report.txt](report.txt) has every declaration in one file.',
    ['| Topic | Import from | Exports |', '| --- | --- | --- |', ...rows].join('\n'),
  ]
}

/** The Markdown pages, by file name. */
export function writeReference(exports, support) {
  const byName = new Map([...support, ...exports.filter(isType)].map((item) => [item.name, item]))
  const pages = PAGES.map((page) => {
    const own = (items) => items.filter((item) => pageOf(item) === page)
    const parts = [
      `# ${page.topic}`,
      NOTICE,
      `Import from \`${page.entry}\`. [All topics](README.md).`,
      ...section(
        '## Functions and values',
        own(exports).filter((item) => !isType(item)),
        byName,
      ),
      ...section('## Types', own(exports).filter(isType), byName),
      ...section('## Parts of those types\n\nThese names are not exported.', own(support), byName),
    ]
    return [`${page.page}.md`, parts]
  })
  return new Map([['README.md', contents(exports)], ...pages].map(([name, parts]) => [name, `${parts.join('\n\n')}\n`]))
}
