import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { ISOLATION_HEADERS } from '../../../scripts/isolation-headers.js';
import { ensureChromium, isRoot, onPath, QUIET_FLAGS } from '../../support/find-browser.js';
import { type Host, resultOf, scriptFor } from './host.js';

const SEND = '(body) => fetch("/", { method: "POST", body })';

/** The page posts its outcome back, so no driver is attached, and any browser will do. */
function browserHost(path: string, flagsFor: (profile: string) => string[]): Host {
  return {
    name: /^\D+\d+/.exec(
      execFileSync(path, ['--version'], { encoding: 'utf8', stdio: 'pipe' }),
    )![0],
    async run(call) {
      const script = await scriptFor(call, 'browser', SEND);
      const server = createServer((request, response) => {
        const isScript = request.url === '/job.js';
        if (request.method === 'POST')
          void text(request).then((json) => server.emit('outcome', json));
        response.writeHead(200, {
          ...ISOLATION_HEADERS,
          'Content-Type': isScript ? 'text/javascript' : 'text/html',
        });
        // The wait lets the browser finish starting.
        response.end(
          isScript ? script : '<script>setTimeout(() => import("/job.js"), 1000)</script>',
        );
      });
      await once(server.listen(0, '127.0.0.1'), 'listening');
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
      const profile = await mkdtemp(join(tmpdir(), 'knell-bench-'));
      const browser = spawn(path, ['--headless', ...flagsFor(profile), url], { stdio: 'ignore' });
      const exited = once(browser, 'exit');
      try {
        const [json] = await once(server, 'outcome', { signal: AbortSignal.timeout(180_000) });
        return resultOf(call, json as string);
      } finally {
        browser.kill();
        await exited;
        server.close().closeAllConnections();
        await rm(profile, { recursive: true, force: true, maxRetries: 10 });
      }
    },
  };
}

export const chromiumHost = (): Host =>
  browserHost(ensureChromium(), (profile) => [
    ...QUIET_FLAGS,
    ...(isRoot ? ['--no-sandbox'] : []),
    '--disable-gpu',
    `--user-data-dir=${profile}`,
  ]);

export function firefoxHost(): Host {
  const path = process.env.FIREFOX_PATH ?? onPath(['firefox', 'firefox-esr']);
  if (!path) throw new Error('No Firefox found. Install it, or set FIREFOX_PATH.');
  return browserHost(path, (profile) => ['--no-remote', '--profile', profile]);
}
