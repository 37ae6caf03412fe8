import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('../docs/', import.meta.url);

/** The groups of the manual. Each has the names of its pages, with their titles in the sidebar. */
const GROUPS: Record<string, Record<string, string>> = {
  Learn: {
    install: 'Install',
    tutorial: 'Tutorial',
    guide: 'Guide',
    time: 'Timers and scripts',
    owning: 'Tweens and sounds',
    engines: 'Pixi, Phaser and three.js',
    extending: 'Other engines',
    frameworks: 'React, Vue and Jest',
    'phaser-game': 'A Phaser game',
    recipes: 'Recipes',
    migrating: 'Migrating',
  },
  Tools: {
    audit: 'Finding lifetime bugs',
    inspecting: 'Inspecting',
    profiling: 'Profiling',
    testing: 'Testing',
    recordings: 'Recordings',
    bridge: 'The bridge',
  },
  'Look up': {
    reference: 'Rules and limits',
    performance: 'Performance',
    arena: 'The arena',
    architecture: 'Architecture',
  },
};

interface Page {
  /** The name of its file in `docs`, without the extension. */
  name: string;
  title: string;
  /** Its second-level headings. */
  sections: string[];
}

function readPage(name: string, title?: string): Page {
  const prose = readFileSync(new URL(`${name}.md`, FOLDER), 'utf8').replace(/^```[^]*?^```/gm, '');
  return {
    name,
    title: title ?? /(?<=^# ).+/m.exec(prose)?.[0] ?? name,
    sections: prose.match(/(?<=^## ).+/gm) ?? [],
  };
}

/**
 * Returns the manual's pages in their groups, without the home page. A page that is in no group is
 * put in a last group, "More".
 *
 * @throws If a group names a page that does not exist.
 */
export function readContents(): { group: string; pages: Page[] }[] {
  const placed = ['index', ...Object.values(GROUPS).flatMap(Object.keys)];
  const others = readdirSync(FOLDER)
    .flatMap((file) => /^.+(?=\.md$)/.exec(file)?.[0] ?? [])
    .filter((name) => !placed.includes(name));
  return [
    ...Object.entries(GROUPS).map(([group, titles]) => ({
      group,
      pages: Object.entries(titles).map(([name, title]) => readPage(name, title)),
    })),
    { group: 'More', pages: others.map((name) => readPage(name)) },
  ].filter(({ pages }) => pages.length > 0);
}
