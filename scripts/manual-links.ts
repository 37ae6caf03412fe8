import { DOWNLOADS } from './downloads.js';

function renderDownload(_link: string, file: string): string {
  const files = Object.values(DOWNLOADS);
  if (!files.includes(file))
    throw new Error(`The site offers ${files.join(' and ')}, not ${file}.`);
  return `<a href="../${file}" download>${file}</a>`;
}

/**
 * Adapts a page's links and anchors to the site.
 *
 * - In the repository and the package, the README is one folder above the manual.
 * - The repository has neither the API reference nor the downloads, so links to them lead to notes
 *   that say how to build them. On the site they lead to the real thing.
 * - The API reference has HTML anchors, which work in any Markdown viewer. The site's outline and
 *   search need each anchor to be a part of its heading.
 *
 * @throws If a page links to a download that the site does not have.
 */
export const withSiteLinks = (markdown: string): string =>
  markdown
    .replaceAll('](docs/', '](')
    .replaceAll('](reference.md#api-reference)', '](api/index.md)')
    .replaceAll(/\[(knell\S+)\]\((?:install\.md)?#downloads\)/g, renderDownload)
    .replaceAll(/^<a id="(.+)"><\/a>\n\n(#+ .+)$/gm, '$2 {#$1}');
