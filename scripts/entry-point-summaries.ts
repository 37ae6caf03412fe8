import { ENTRY_POINTS } from './entry-points.js';

/** What each entry point is for, in the order in which a reader is likely to need them. */
const SUMMARIES: Record<string, string> = {
  knell: 'The bus, events, entities, and the bags that hold and end subscriptions.',
  'knell/time': 'Timers, waits, scripts and tweens that pause, slow down and end with their owner.',
  'knell/pixi': "`connect` and `bagFor`, which tie bags to Pixi's containers and ticker.",
  'knell/phaser': "`connect` and `bagFor`, which tie bags to Phaser's scenes, objects and loop.",
  'knell/three': '`connect` and `bagFor`, which tie bags to the objects of three.js.',
  'knell/react': 'Hooks that subscribe a component to events while it is mounted.',
  'knell/extend': 'Teaches Knell another engine, tween library or source of events.',
  'knell/audit': 'Finds tweens, listeners and timers that outlive their objects, in any game.',
  'knell/inspector': 'Says why a handler did not run, who listens, and what caused an event.',
  'knell/profiler': 'Measures the time of each event and handler, and finds leaked subscriptions.',
  'knell/overlay': 'Shows the profiler and the inspector in a panel on the page.',
  'knell/testing': 'Advances game time, collects events and checks for leaks in a test.',
  'knell/codec': 'Turns events into plain data and back, for recordings and the bridge.',
  'knell/recording': "Records a game's ticks and input, and plays them back.",
  'knell/bridge': 'Carries events between buses in different threads, tabs or machines.',
};

/** The name of an entry point's page in `docs/api`, without its extension. */
export const apiPageOf = (name: string): string => name.replace('/', '.');

/**
 * Returns the package's entry points in reading order, each with its summary.
 *
 * @throws If an entry point has no summary.
 */
export function summarizeEntryPoints(): { name: string; summary: string }[] {
  const names = ENTRY_POINTS.map(({ name }) => name);
  const missing = names.find((name) => !SUMMARIES[name]);
  if (missing) throw new Error(`Add a line about ${missing} to scripts/entry-point-summaries.ts.`);
  return Object.entries(SUMMARIES)
    .filter(([name]) => names.includes(name))
    .map(([name, summary]) => ({ name, summary }));
}

/** Returns a Markdown list that links to the page of each entry point. `path` begins each link. */
export const listEntryPoints = (path: string): string =>
  summarizeEntryPoints()
    .map(({ name, summary }) => `- [${name}](${path}${apiPageOf(name)}.md): ${summary}`)
    .join('\n');
