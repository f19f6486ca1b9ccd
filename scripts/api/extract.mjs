import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor'
import { root } from '../setup.mjs'

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))

/** Each entry point's name, and its declaration file inside the build. */
const ENTRIES = Object.entries(manifest.exports)
  .filter(([, target]) => target.types)
  .map(([path, { types }]) => ({ name: manifest.name + path.slice(1), file: types.replace('./dist/', './') }))

/** The entry points are read as one module, as they share types. */
function configure(folder) {
  const main = join(folder, 'all.d.ts')
  writeFileSync(main, ENTRIES.map(({ file }) => `export * from '${file.replace('.d.ts', '.js')}'\n`).join(''))
  const compilerOptions = { target: 'ES2023', module: 'NodeNext', strict: true, types: ['node'] }
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: main,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [main] } },
      apiReport: {
        enabled: true,
        reportFileName: 'report',
        reportFolder: folder,
        reportTempFolder: join(folder, 'draft'),
        includeForgottenExports: true,
      },
      docModel: { enabled: true, apiJsonFilePath: join(folder, 'model.json'), includeForgottenExports: true },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: { default: { logLevel: 'none' } },
      },
    },
  })
}

function exportedNames(program, file) {
  const checker = program.getTypeChecker()
  const module = checker.getSymbolAtLocation(program.getSourceFile(file))
  return checker.getExportsOfModule(module).map((symbol) => symbol.name)
}

/** The model has no comment for `export * as name`, so it is read from the file. */
function withNamespaceComments(item, folder) {
  if (item.kind !== 'Namespace') return item
  const text = readFileSync(join(folder, item.fileUrlPath), 'utf8')
  const docComment = new RegExp(`(/\\*\\*(?:(?!\\*/)[^])*\\*/)\\s*export \\* as ${item.name} `).exec(text)?.[1] ?? ''
  return { ...item, docComment, members: item.members.map((member) => withNamespaceComments(member, folder)) }
}

/** The declarations alone, so that an edit to a comment is no change of the API. */
function compact(report) {
  const code = /^```ts\n(.*)^```/ms.exec(report)[1]
  return `${code
    .split('\n')
    .filter((line) => !/^\s*(\/\/|$)/.test(line))
    .join('\n')}\n`
}

/** Reads the declaration files in `folder`: their report, their items, and the names that each entry point exports. */
export function extract(folder) {
  const config = configure(folder)
  const compilerState = CompilerState.create(config)
  const problems = []
  const messageCallback = (message) => {
    if (message.logLevel === 'error') problems.push(message.formatMessageWithLocation(folder))
    message.handled = true
  }
  Extractor.invoke(config, { compilerState, localBuild: true, messageCallback })
  const [{ members }] = JSON.parse(readFileSync(join(folder, 'model.json'), 'utf8')).members
  return {
    problems,
    declarations: compact(readFileSync(join(folder, 'draft/report.api.md'), 'utf8')),
    items: members.map((item) => withNamespaceComments(item, folder)),
    entries: ENTRIES.map(({ name, file }) => ({
      name,
      names: exportedNames(compilerState.program, join(folder, file)),
    })),
  }
}
