import { FlattenMap, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import { parseStack } from 'error-stack-parser-es/lite';

/** By the script's URL. A failure is kept too, as an overlay asks again every second. */
const maps = new Map<string, Promise<TraceMap | undefined>>();

/** Fetches what is inline or of the page's own origin, and follows no redirect away from that. */
async function fetchOwn(url: URL): Promise<Response | undefined> {
  if (url.protocol !== 'data:' && url.origin !== location.origin) return undefined;
  const response = await fetch(url, { mode: 'same-origin' });
  return response.ok ? response : undefined;
}

async function mapOf(scriptUrl: string): Promise<TraceMap | undefined> {
  const script = await fetchOwn(new URL(scriptUrl));
  if (!script) return undefined;
  const comments = [...(await script.text()).matchAll(/\/\/[#@] ?sourceMappingURL=(\S+)\s*$/gm)];
  const link = script.headers.get('SourceMap') ?? comments.at(-1)?.[1];
  if (!link) return undefined;
  const url = new URL(link, scriptUrl);
  const map = await fetchOwn(url);
  return map && new FlattenMap(await map.text(), url.protocol === 'data:' ? scriptUrl : url.href);
}

/** The parser drops the brackets in a URL, such as those of a folder named `(game)`. */
const escapeBrackets = (url: string): string => url.replaceAll('(', '%28').replaceAll(')', '%29');

/** The position in the source of a stack frame. It rejects if a script or a map is broken. */
export async function lookUp(site: string): Promise<string | undefined> {
  // Firefox and Safari write `name@url`. V8 writes `at name (url)`, and a site has lost the `at`.
  const stack = /^[^/]*@/.test(site) ? site : `at ${site}`;
  const [frame] = parseStack(stack.replace(/:\/\/.*:\d+/, escapeBrackets));
  const { file, line, col } = frame ?? {};
  if (!file || !line || !col) return undefined;
  if (!maps.has(file)) maps.set(file, mapOf(file));
  const map = await maps.get(file);
  const found = map && originalPositionFor(map, { line, column: col - 1 });
  return found?.source ? `${found.source}:${found.line}:${found.column + 1}` : undefined;
}
