/** Fails if the process runs out of things to wait for while a scenario's promise is still open. */
export async function unlessStranded<Result>(work: Promise<Result>): Promise<Result> {
  let giveUp = (): void => {}
  const stranded = new Promise<never>((_, reject) => {
    giveUp = () => reject(new Error('it awaits a promise that nothing will settle. Check each await and new Promise.'))
  })
  process.once('beforeExit', giveUp)
  try {
    return await Promise.race([work, stranded])
  } finally {
    process.off('beforeExit', giveUp)
  }
}
