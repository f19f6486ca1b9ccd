import { type MessagePort, workerData } from 'node:worker_threads'
import { serve } from '../../systems/stand/serve-thread.ts'
import { loadScenario } from '../load-scenario.ts'

const { source, port } = workerData as { source: string; port: MessagePort }

serve(port, loadScenario(source))
