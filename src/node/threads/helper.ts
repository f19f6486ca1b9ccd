import { type MessagePort, receiveMessageOnPort, workerData } from 'node:worker_threads'
import { serve } from '../../systems/stand/serve-thread.ts'
import type { Order } from '../../systems/threads/work.ts'
import { loadScenario } from '../load-scenario.ts'

const { source, port } = workerData as { source: string; port: MessagePort }

/** Milliseconds for which a helper stays awake after an order. Waking it would cost the main thread a system call. */
const PATIENCE = 1

function poll(): Order | undefined {
  for (const end = performance.now() + PATIENCE; performance.now() < end; ) {
    const received = receiveMessageOnPort(port)
    if (received) return received.message
  }
  return undefined
}

serve(port, loadScenario(source), poll)
