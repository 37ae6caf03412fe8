import { assertArgument } from '../../core/internal/checks.js';
import { firstUserFrame } from '../shared/stack-frames.js';

/**
 * Converts a leak's `site` in a bundled page to a position in your source, using the script's
 * source map. It fetches each script and map once, and only from the page's own origin. A bundle
 * that never calls this function does not include the source map reader.
 *
 * @param site - The `site` of a `Leak`.
 * @returns A promise of `file:line:column`, or of `site` unchanged if no usable source map is
 *   found.
 * @throws The promise rejects with a `TypeError` if `site` is not a string.
 * @example
 * for (const { site } of profiler.leaks()) if (site) console.log(await sourceOf(site));
 */
export async function sourceOf(site: string): Promise<string> {
  assertArgument(typeof site === 'string', "a leak's site (turn on captureSites)", site);
  try {
    // The import is dynamic so that the source map reader is loaded only when it is needed.
    const { resolveSite } = await import('./source-maps.js');
    // The site of a followed tween has several frames, if it is in a bundle.
    const sources = await Promise.all(site.split('\n').map(resolveSite));
    const found = sources.filter((source) => source !== undefined);
    return (sources.length > 1 ? firstUserFrame(found) : found[0]) ?? site;
  } catch {
    return site;
  }
}
