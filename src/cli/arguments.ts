import { InvalidArgumentError } from 'commander'

/** Parses an option that takes a whole number from `least` to `most`. */
export function wholeNumber(least: number, most = Infinity): (text: string) => number {
  return (text) => {
    const value = Number(text)
    if (text.trim() !== '' && Number.isSafeInteger(value) && value >= least && value <= most) return value
    throw new InvalidArgumentError(
      `Give a whole number ${most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`}.`,
    )
  }
}

/** Parses an option that takes a number above 0. */
export function positiveNumber(text: string): number {
  const value = Number(text)
  if (Number.isFinite(value) && value > 0) return value
  throw new InvalidArgumentError('Give a number above 0.')
}

/** Collects an option that may be given many times as KEY=VALUE. */
export function keyAndValue(text: string, earlier: [string, string][] = []): [string, string][] {
  const at = text.indexOf('=')
  if (at < 1) throw new InvalidArgumentError('Write it as KEY=VALUE.')
  return [...earlier, [text.slice(0, at), text.slice(at + 1)]]
}
