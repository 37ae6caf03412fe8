/**
 * Adapts a page's links to the site. In the repository and the package, the README is one folder
 * above the manual, and the generated API reference does not exist, so links go to a note about it.
 */
export const withSiteLinks = (markdown: string): string =>
  markdown
    .replaceAll('](docs/', '](')
    .replaceAll('](reference.md#api-reference)', '](api/index.md)');
