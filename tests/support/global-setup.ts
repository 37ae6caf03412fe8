import { execSync } from 'node:child_process';
import type { TestProject } from 'vitest/node';
import { ensureChromium } from './find-browser.js';

/** Builds and installs what the chosen test projects need. */
export default function setup({ vitest }: TestProject): void {
  const names = vitest.projects.map((project) => project.name);
  if (names.includes('shipped')) ensureChromium();
  if (names.includes('shipped') || names.includes('built')) {
    // Vitest sets NODE_ENV to "test", which would give a development build.
    const env = { ...process.env, NODE_ENV: 'production' };
    execSync('npm run build', { env, stdio: ['ignore', 'ignore', 'inherit'] });
  }
}
