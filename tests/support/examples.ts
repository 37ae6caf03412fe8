import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';

export const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The relative paths that a Markdown file links to. */
export const linksIn = (page: string): string[] =>
  [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, path]) => path!);

const blocksIn = (page: string) => [
  ...readFileSync(page, 'utf8').matchAll(/^```(tsx?|typescript)\b ?(\w*)\n([^]*?)^```/gm),
];

/** The guide's program that connects a Pixi application. */
const SET_UP = blocksIn('docs/guide.md').find(([, , mark]) => mark === 'setup')![3]!;

/**
 * Each TypeScript block of the manual. A block is a whole module, except that one marked `ts game`
 * continues the guide's `ts setup` block. One marked `ts vitest` is run as a test. One marked
 * `ts game`, `ts browser` or `tsx browser` is run in Chromium if it has `// →` comments, and is
 * otherwise only compiled. Any other is run in Node. It must print its `// →` comments.
 */
export const EXAMPLES = PAGES.flatMap((page) =>
  blocksIn(page).map(([, language, mark, code], index) => ({
    file: `${basename(page, '.md')}-${index + 1}${mark === 'vitest' ? '.test' : ''}.${language === 'tsx' ? 'tsx' : 'ts'}`,
    mark: mark === 'setup' || mark === 'game' ? 'browser' : mark!,
    code: mark === 'game' ? SET_UP + code! : code!,
    prints: [...code!.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`).join(''),
  })),
);
