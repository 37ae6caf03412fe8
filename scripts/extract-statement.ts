const indentOf = (line: string): number => line.search(/\S|$/);

/**
 * Returns the lines of one statement or class member, without their common indentation.
 *
 * The source is formatted by Prettier, so it does not have to be parsed. A statement consists of
 * its first line, the more deeply indented lines after it, and the lines that close its brackets.
 *
 * @param source The text of a file.
 * @param snippet Text that is on the statement's first line.
 * @throws If the snippet is not on exactly one line of the source.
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
