// The program that kills a busy command at the second Ctrl-C, which reaches every process of a terminal.
import { ECHO } from './interruption.ts'

const command = process.ppid

function offerToKill(): void {
  process.on('SIGINT', () => process.kill(command, 'SIGKILL'))
  console.error('\nWaiting for the step to end. Press Ctrl-C again to stop at once, with nothing more saved.')
}

process.on('SIGINT', () => {}).once('SIGINT', () => setTimeout(offerToKill, ECHO))
// The command holds the other end of this pipe for as long as it lives.
process.stdin.on('close', () => process.exit()).resume()
