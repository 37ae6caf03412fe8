import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const COMMANDS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
];
const MAC_APPS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];
const WINDOWS_APPS = [
  'Google/Chrome/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
];

/** Keeps Chromium from calling home while it is tested. */
export const QUIET_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

export const isRoot = process.getuid?.() === 0;

export function onPath(commands: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return commands.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

function findChromium(): string | undefined {
  const { CHROME_PATH, PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': x86 } = process.env;
  if (CHROME_PATH) {
    if (existsSync(CHROME_PATH)) return CHROME_PATH;
    throw new Error(`CHROME_PATH is "${CHROME_PATH}", and there is no such file.`);
  }
  const elsewhere = [
    ...MAC_APPS.map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...[PROGRAMFILES, x86, LOCALAPPDATA].flatMap((root) =>
      root ? WINDOWS_APPS.map((app) => join(root, app)) : [],
    ),
    chromium.executablePath(),
  ];
  return onPath(COMMANDS) ?? elsewhere.find(existsSync);
}

/** The path of Chrome, Chromium or Edge. With none installed, it says so and installs one. */
export function ensureChromium(): string {
  let path = findChromium();
  if (path) return path;

  const command =
    isRoot && existsSync('/etc/debian_version')
      ? 'apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core'
      : 'npx playwright-core install chromium';
  console.log(`No Chrome, Chromium or Edge found, and CHROME_PATH is not set. Running: ${command}`);
  execSync(command, {
    stdio: ['ignore', isRoot ? 'ignore' : 'inherit', 'inherit'],
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
  path = findChromium();
  if (!path) throw new Error('Could not install a browser. Install one, or set CHROME_PATH.');
  return path;
}
