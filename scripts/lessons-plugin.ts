import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { BASIC_LESSONS, type Lesson, UPGRADE_LESSONS } from '../game/lessons/lessons.js';
import { extractStatement } from './extract-statement.js';

const SIMULATION_FOLDER = new URL('../game/simulation/', import.meta.url);

const escapeHtml = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

async function highlight(lines: string[], isMarked: (line: string) => boolean): Promise<string> {
  // Shiki is imported here and not at the top, because every test run also loads this file.
  const { codeToTokens } = await import('shiki');
  const { tokens } = await codeToTokens(lines.join('\n'), {
    lang: 'ts',
    theme: 'github-dark-default',
  });
  const rows = lines.map((line, index) => {
    const spans = tokens[index]!.map(
      ({ color, content }) => `<span style="color:${color}">${escapeHtml(content)}</span>`,
    );
    const hangingIndent = `--hang:${line.search(/\S|$/) + 4}ch`;
    return `<span class="line${isMarked(line) ? ' marked' : ''}" style="${hangingIndent}">${spans.join('')}</span>`;
  });
  return `<pre><code>${rows.join('')}</code></pre>`;
}

/**
 * Renders one lesson as HTML, and marks the lines of code that its text quotes in backticks.
 *
 * @throws If the lesson's code is not in the game, or does not contain something that is quoted.
 */
export async function renderLesson(topic: string, { text, code }: Lesson): Promise<string> {
  const outOfDateError = (reason: string): Error =>
    new Error(`The lesson "${topic}" in game/lessons/lessons.ts is out of date. ${reason}`);
  const excerpts = code.map(([file, snippet]) => {
    try {
      return extractStatement(readFileSync(new URL(file, SIMULATION_FOLDER), 'utf8'), snippet);
    } catch (error) {
      throw outOfDateError(`${file}: ${(error as Error).message}`);
    }
  });
  const quoted = text.split('`').filter((_, index) => index % 2 === 1);
  const missing = quoted.find((snippet) => !excerpts.flat().some((line) => line.includes(snippet)));
  if (missing) throw outOfDateError(`Its code has no "${missing}".`);

  const isMarked = (line: string): boolean => quoted.some((snippet) => line.includes(snippet));
  const blocks = await Promise.all(excerpts.map((lines) => highlight(lines, isMarked)));
  const sentence = escapeHtml(text).replace(/`(.+?)`/g, '<code>$1</code>');
  const files = [...new Set(code.map(([file]) => file))].join(', ');
  return `<article data-topic="${topic}">
    <p>${sentence} <small>From ${files}</small></p>
    <div class="excerpt">${blocks.join('')}</div>
  </article>`;
}

const renderTopicList = (tag: string, lessons: Record<string, Lesson>): string =>
  Object.entries(lessons)
    .map(([topic, { title }]) => `<${tag} value="${topic}">${escapeHtml(title)}</${tag}>`)
    .join('');

/** Inserts the lessons into the arena's page. It copies their code from the game's source. */
export const lessonsPlugin = (): Plugin => ({
  name: 'lessons',
  async transformIndexHtml(html) {
    if (!html.includes('<!-- lessons -->')) return html;
    const all = Object.entries({ ...BASIC_LESSONS, ...UPGRADE_LESSONS });
    const articles = await Promise.all(all.map(([topic, each]) => renderLesson(topic, each)));
    return html
      .replace('<!-- basic topics -->', () => renderTopicList('button', BASIC_LESSONS))
      .replace('<!-- upgrade topics -->', () => renderTopicList('option', UPGRADE_LESSONS))
      .replace('<!-- lessons -->', () => articles.join(''));
  },
});
