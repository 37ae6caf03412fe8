import { FlattenMap, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import { parseStack } from 'error-stack-parser-es/lite';

interface LoadedScript {
  readonly _lines: string[];
  readonly _map: TraceMap;
}

/** The loaded scripts, by URL. Failures are cached too, because the overlay asks every second. */
const scripts = new Map<string, Promise<LoadedScript | undefined>>();

/** Fetches a `data:` URL or a URL of the page's own origin. A redirect to another origin fails. */
async function fetchSameOrigin(url: URL): Promise<Response | undefined> {
  if (url.protocol !== 'data:' && url.origin !== location.origin) return undefined;
  const response = await fetch(url, { mode: 'same-origin' });
  return response.ok ? response : undefined;
}

/** Fetches a script and its source map. Resolves to `undefined` if either is missing. */
async function loadScript(scriptUrl: string): Promise<LoadedScript | undefined> {
  const script = await fetchSameOrigin(new URL(scriptUrl));
  if (!script) return undefined;
  const text = await script.text();
  const comments = [...text.matchAll(/\/\/[#@] ?sourceMappingURL=(\S+)\s*$/gm)];
  const link = script.headers.get('SourceMap') ?? comments.at(-1)?.[1];
  if (!link) return undefined;
  const url = new URL(link, scriptUrl);
  const map = await fetchSameOrigin(url);
  const base = url.protocol === 'data:' ? scriptUrl : url.href;
  return map && { _lines: text.split('\n'), _map: new FlattenMap(await map.text(), base) };
}

/** Maps a position in a script to `file:line:column` in its source. `column` counts from 0. */
function originalPosition(script: LoadedScript, line: number, column: number): string | undefined {
  // A minifier may inline a function such as `after` at its only call: `function(){…}(bag)`. The
  // opening parenthesis then maps to the end of Knell's function, and the next character maps to
  // the user's line.
  const isInlinedCall = script._lines[line - 1]?.startsWith('}(', column - 1);
  const found = originalPositionFor(script._map, {
    line,
    column: isInlinedCall ? column + 1 : column,
  });
  return found.source === null ? undefined : `${found.source}:${found.line}:${found.column + 1}`;
}

/** Escapes parentheses, because the stack parser drops them from a URL such as `/(game)/a.js`. */
const escapeBrackets = (url: string): string => url.replaceAll('(', '%28').replaceAll(')', '%29');

/** Resolves to the source position of a stack frame. Rejects if the script or its map is broken. */
export async function resolveSite(site: string): Promise<string | undefined> {
  // Firefox and Safari write `name@url`. V8 writes `at name (url)`, but a site has had its `at`
  // removed, and the parser needs it.
  const stack = /^[^/]*@/.test(site) ? site : `at ${site.replace(/^async /, '')}`;
  const [frame] = parseStack(stack.replace(/:\/\/.*:\d+/, escapeBrackets));
  const { file, line, col } = frame ?? {};
  if (!file || !line || !col) return undefined;
  if (!scripts.has(file)) scripts.set(file, loadScript(file));
  const script = await scripts.get(file);
  return script && originalPosition(script, line, col - 1);
}
