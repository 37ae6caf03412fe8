const indentOf = (line: string): number => line.search(/\S|$/);

/**
 * The statement or member whose first line has these words, without its indent. The source is
 * formatted, so that is the line, those indented below it, and those that close it.
 */
export function excerpt(source: string, words: string): string[] {
  const lines = source.split(/\r?\n/);
  const matches = lines.flatMap((line, index) => (line.includes(words) ? [index] : []));
  if (matches.length !== 1) throw new Error(`${matches.length} lines have "${words}", and not 1.`);
  const [first, ...rest] = lines.slice(matches[0]) as [string, ...string[]];
  const indent = indentOf(first);
  const taken = [first];
  for (const line of rest) {
    const closes = indentOf(line) === indent && /^[)}\]]/.test(line.trim());
    if (line && !closes && indentOf(line) <= indent) break;
    taken.push(line);
  }
  while (taken.at(-1) === '') taken.pop();
  return taken.map((line) => line.slice(indent));
}
