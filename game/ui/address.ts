import { DEFAULTS, parseSetting, type Settings } from '../simulation/settings.js';

/** The settings in a query string. A bad value gives way to the default, with a note that says so. */
export function readAddress(query: string): { settings: Settings; notes: string[] } {
  const notes: string[] = [];
  function read(name: keyof Settings): number {
    const text = new URLSearchParams(query).get(name);
    try {
      return text === null ? DEFAULTS[name] : parseSetting(name, text);
    } catch (error) {
      const typed = `${name}=${text!.slice(0, 40)}`;
      notes.push(`Ignored "${typed}": ${(error as Error).message} Using ${DEFAULTS[name]}.`);
      return DEFAULTS[name];
    }
  }
  return { settings: { seed: read('seed'), characters: read('characters') }, notes };
}

/** Keeps the address a link to the battle in play. */
export function writeAddress(changes: Partial<Settings>): void {
  const address = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) address.searchParams.set(name, `${value}`);
  if (address.href !== location.href) history.replaceState(null, '', address);
}
