import type { Order } from '../protocol.ts'

// As in the main worker, the engine is kept out of the entry. Messages wait here until it has loaded.
const waiting: MessageEvent<Order>[] = []

self.onmessage = async (event) => {
  if (waiting.push(event) < 2) return
  self.onmessage = null
  const [{ serveThread }, { findScenario }] = await Promise.all([import('phytomer'), import('./find-scenario.ts')])
  serveThread(findScenario(waiting[0].data))
  dispatchEvent(new MessageEvent('message', { data: waiting[1].data }))
}
