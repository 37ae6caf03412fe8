import { readFileSync } from 'node:fs';
import type { MarkdownRenderer } from 'vitepress';

/** The playable games of the manual, by their folder in `docs`. Each folder has a `play.html`. */
export const GAMES: Record<string, { title: string; width: number }> = {
  tutorial: { title: "The tutorial's finished game", width: 480 },
  'phaser-game': { title: 'The Phaser game', width: 600 },
};

function renderGame(_comment: string, folder: string): string {
  const game = GAMES[folder];
  if (!game) throw new Error(`The manual has no game named "${folder}".`);
  const style = `width: 100%; max-width: ${game.width}px; aspect-ratio: 6 / 5; border: 0; border-radius: 8px`;
  return `<iframe src="${folder}/play.html" title="${game.title}" style="${style}"></iframe>`;
}

function renderSource(_link: string, label: string, file: string): string {
  const code = readFileSync(new URL(`../docs/${file}`, import.meta.url), 'utf8');
  return `::: details ${label}\n\n\`\`\`ts\n${code}\`\`\`\n\n:::`;
}

/**
 * A Markdown plugin that expands two kinds of line, which also make sense in plain Markdown.
 * `<!-- play folder -->` becomes that game, and `[Source: …](file.ts)` becomes a collapsed listing.
 */
export function embedGames(markdown: MarkdownRenderer): void {
  markdown.core.ruler.before('block', 'embed-games', (state) => {
    state.src = state.src
      .replace(/^<!-- play (\S+) -->$/gm, renderGame)
      .replace(/^\[(Source: .+)\]\((\S+\.ts)\)$/gm, renderSource);
  });
}
