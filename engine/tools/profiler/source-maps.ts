import { FlattenMap, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import { parseStack } from 'error-stack-parser-es/lite';

interface LoadedScript {
  readonly _lines: string[];
  readonly _map: TraceMap;
}

/** By URL. A failure is kept too, as an overlay asks again every second. */
const scripts = new Map<string, Promise<LoadedScript | undefined>>();

/** Fetches what is inline or of the page's own origin, and follows no redirect away from that. */
async function fetchSameOrigin(url: URL): Promise<Response | undefined> {
  if (url.protocol !== 'data:' && url.origin !== location.origin) return undefined;
  const response = await fetch(url, { mode: 'same-origin' });
  return response.ok ? response : undefined;
}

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

function originalPosition(script: LoadedScript, line: number, column: number): string | undefined {
  // A minifier may move `after` to its one call: `function(){…}(bag)`. That bracket is mapped to
  // the end of the function, in Knell, and only what follows it to the user's line.
  const isInlinedCall = script._lines[line - 1]?.startsWith('}(', column - 1);
  const found = originalPositionFor(script._map, {
    line,
    column: isInlinedCall ? column + 1 : column,
  });
  return found.source === null ? undefined : `${found.source}:${found.line}:${found.column + 1}`;
}

/** The parser drops the brackets in a URL, such as those of a folder named `(game)`. */
const escapeBrackets = (url: string): string => url.replaceAll('(', '%28').replaceAll(')', '%29');

/** The position in the source of a stack frame. It rejects if a script or a map is broken. */
export async function resolveSite(site: string): Promise<string | undefined> {
  // Firefox and Safari write `name@url`. V8 writes `at name (url)`, and a site has lost the `at`.
  const stack = /^[^/]*@/.test(site) ? site : `at ${site.replace(/^async /, '')}`;
  const [frame] = parseStack(stack.replace(/:\/\/.*:\d+/, escapeBrackets));
  const { file, line, col } = frame ?? {};
  if (!file || !line || !col) return undefined;
  if (!scripts.has(file)) scripts.set(file, loadScript(file));
  const script = await scripts.get(file);
  return script && originalPosition(script, line, col - 1);
}
