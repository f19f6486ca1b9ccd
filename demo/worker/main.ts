import { explain } from '../../src/node/viewer/explain.ts'
import type { Reply, Request } from '../protocol.ts'

// Safari runs a worker's entry again when a later chunk imports from it, so the engine is kept out of the entry.
const session = import('./session.ts').then(({ Session }) => new Session())
let previous = Promise.resolve()

async function answer({ name, args }: Request): Promise<void> {
  try {
    const calls = await session
    postMessage({ result: await Reflect.apply(calls[name], calls, args) } satisfies Reply)
  } catch (thrown) {
    const { code, message } = explain(thrown)
    postMessage({ error: { code, message } } satisfies Reply)
  }
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  previous = previous.then(() => answer(data))
})
