import { DEFAULT_SETTINGS, parseSetting, type Settings } from '../simulation/settings.js';

/**
 * Reads the settings from a query string. An invalid value is replaced with the default, and
 * `notes` gets a message that tells the user so.
 */
export function readUrlSettings(query: string): { settings: Settings; notes: string[] } {
  const notes: string[] = [];
  function read(name: keyof Settings): number {
    const text = new URLSearchParams(query).get(name);
    try {
      return text === null ? DEFAULT_SETTINGS[name] : parseSetting(name, text);
    } catch (error) {
      const typed = `${name}=${text!.slice(0, 40)}`;
      notes.push(
        `Ignored "${typed}": ${(error as Error).message} Using ${DEFAULT_SETTINGS[name]}.`,
      );
      return DEFAULT_SETTINGS[name];
    }
  }
  return { settings: { seed: read('seed'), characters: read('characters') }, notes };
}

/** Writes changed settings into the page's URL, so that the URL links to the current battle. */
export function writeUrlSettings(changes: Partial<Settings>): void {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) url.searchParams.set(name, `${value}`);
  if (url.href !== location.href) history.replaceState(null, '', url);
}
