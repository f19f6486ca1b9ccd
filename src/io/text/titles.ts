/** What is left of a column's title without its letter case, its blanks, and its hyphens and underscores. */
export function titleKey(title: string): string {
  return title
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]/g, '')
}
