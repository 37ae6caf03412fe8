import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { BASIC_LESSONS, type Lesson, UPGRADE_LESSONS } from '../game/lessons/lessons.js';
import { excerpt } from './excerpt.js';

const SIMULATION = new URL('../game/simulation/', import.meta.url);

const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

async function highlight(lines: string[], isMarked: (line: string) => boolean): Promise<string> {
  // Late, as each run of the tests loads this file too.
  const { codeToTokens } = await import('shiki');
  const { tokens } = await codeToTokens(lines.join('\n'), {
    lang: 'ts',
    theme: 'github-dark-default',
  });
  const rows = lines.map((line, index) => {
    const spans = tokens[index]!.map(
      ({ color, content }) => `<span style="color:${color}">${escaped(content)}</span>`,
    );
    const hang = `--hang:${line.search(/\S|$/) + 4}ch`;
    return `<span class="line${isMarked(line) ? ' marked' : ''}" style="${hang}">${spans.join('')}</span>`;
  });
  return `<pre><code>${rows.join('')}</code></pre>`;
}

/** Throws if the lesson's code is not in the game, or no longer has what the lesson speaks of. */
export async function renderLesson(topic: string, { text, code }: Lesson): Promise<string> {
  const refuse = (why: string): Error =>
    new Error(`The lesson "${topic}" in game/lessons/lessons.ts is out of date. ${why}`);
  const parts = code.map(([file, words]) => {
    try {
      return excerpt(readFileSync(new URL(file, SIMULATION), 'utf8'), words);
    } catch (error) {
      throw refuse(`${file}: ${(error as Error).message}`);
    }
  });
  const quoted = text.split('`').filter((_, index) => index % 2 === 1);
  const missing = quoted.find((words) => !parts.flat().some((line) => line.includes(words)));
  if (missing) throw refuse(`Its code has no "${missing}".`);

  const isMarked = (line: string): boolean => quoted.some((words) => line.includes(words));
  const blocks = await Promise.all(parts.map((lines) => highlight(lines, isMarked)));
  const sentence = escaped(text).replace(/`(.+?)`/g, '<code>$1</code>');
  const files = [...new Set(code.map(([file]) => file))].join(', ');
  return `<article data-topic="${topic}">
    <p>${sentence} <small>From ${files}</small></p>
    <div class="excerpt">${blocks.join('')}</div>
  </article>`;
}

const listOf = (tag: string, lessons: Record<string, Lesson>): string =>
  Object.entries(lessons)
    .map(([topic, { title }]) => `<${tag} value="${topic}">${escaped(title)}</${tag}>`)
    .join('');

/** Writes the lessons into the arena's page, with their code as it is in the game's source now. */
export const lessonsPlugin = (): Plugin => ({
  name: 'lessons',
  async transformIndexHtml(html) {
    if (!html.includes('<!-- lessons -->')) return html;
    const all = Object.entries({ ...BASIC_LESSONS, ...UPGRADE_LESSONS });
    const articles = await Promise.all(all.map(([topic, each]) => renderLesson(topic, each)));
    return html
      .replace('<!-- basic topics -->', () => listOf('button', BASIC_LESSONS))
      .replace('<!-- upgrade topics -->', () => listOf('option', UPGRADE_LESSONS))
      .replace('<!-- lessons -->', () => articles.join(''));
  },
});
