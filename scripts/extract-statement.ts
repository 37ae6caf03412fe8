const indentOf = (line: string): number => line.search(/\S|$/);

/**
 * The statement or member whose first line has these words, without its indent. The source is
 * formatted, so that is the line, those indented below it, and those that close it.
 */
export function extractStatement(source: string, snippet: string): string[] {
  const lines = source.split(/\r?\n/);
  const matches = lines.flatMap((line, index) => (line.includes(snippet) ? [index] : []));
  if (matches.length !== 1)
    throw new Error(`${matches.length} lines have "${snippet}", and not 1.`);
  const [first, ...rest] = lines.slice(matches[0]) as [string, ...string[]];
  const indent = indentOf(first);
  const statement = [first];
  for (const line of rest) {
    const isClosingLine = indentOf(line) === indent && /^[)}\]]/.test(line.trim());
    if (line && !isClosingLine && indentOf(line) <= indent) break;
    statement.push(line);
  }
  while (statement.at(-1) === '') statement.pop();
  return statement.map((line) => line.slice(indent));
}
