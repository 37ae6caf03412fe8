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

/**
 * Each TypeScript block of the manual. A block is a whole module. One marked `ts vitest` is run as a
 * test. One marked `ts browser` or `tsx browser` is run in Chromium if it has `// →` comments, and
 * is otherwise only compiled. Any other is run in Node. It must print its `// →` comments.
 */
export const EXAMPLES = PAGES.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(tsx?|typescript)\b ?(\w*)\n([^]*?)^```/gm)].map(
    ([, language, mark, code], index) => ({
      file: `${basename(page, '.md')}-${index + 1}${mark === 'vitest' ? '.test' : ''}.${language === 'tsx' ? 'tsx' : 'ts'}`,
      mark: mark!,
      code: code!,
      prints: [...code!.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`).join(''),
    }),
  ),
);
