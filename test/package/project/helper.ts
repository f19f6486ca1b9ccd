import { serveThread } from 'phytomer'
import { maize } from 'phytomer/library'

serveThread(maize)
