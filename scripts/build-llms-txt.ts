/** Writes `llms.txt`, from which a coding assistant finds the manual in an installed package. */
import { readFileSync, writeFileSync } from 'node:fs';
import { listEntryPoints } from './entry-point-summaries.js';
import { readContents } from './manual-contents.js';

const { description, version } = JSON.parse(readFileSync('package.json', 'utf8')) as Record<
  string,
  string
>;

const groups = readContents().map(({ group, pages }) => {
  const lines = pages.map(({ name, title, sections }) => {
    const link = `- [${title}](docs/${name}.md)`;
    return sections.length > 0 ? `${link}: ${sections.join('; ')}` : link;
  });
  return `## ${group}\n\n${lines.join('\n')}`;
});

writeFileSync(
  'llms.txt',
  `# Knell

> ${description}

This is version ${version}. The links lead to Markdown files in this package, and each page of the manual is listed with its sections. Read the guide before you write code with Knell.

## Overview

- [README](README.md): What Knell does, a first example, and its limits.
- [Changelog](CHANGELOG.md): What each version added.

${groups.join('\n\n')}

## API reference

${listEntryPoints('docs/api/')}
`,
);
