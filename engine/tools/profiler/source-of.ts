import { assertArgument } from '../../core/internal/checks.js';

/**
 * Turns a leak's `site` in a built page into the source's file, line and column, by the script's
 * source map. It fetches from the page's own origin only, and each script and map once. With no map
 * to be had, it gives the site back.
 *
 * @example
 * for (const { site } of profiler.leaks()) if (site) console.log(await sourceOf(site));
 */
export async function sourceOf(site: string): Promise<string> {
  assertArgument(typeof site === 'string', "a leak's site (turn on captureSites)", site);
  try {
    // Loaded late, so that a bundle that never calls this holds no source map reader.
    const { resolveSite } = await import('./source-maps.js');
    return (await resolveSite(site)) ?? site;
  } catch {
    return site;
  }
}
