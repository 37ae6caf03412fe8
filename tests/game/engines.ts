/** `npm run engines`: checks that a seed gives the same battle in Node, Chromium and Firefox. */
import { chromiumHost, firefoxHost } from '../bench/hosts/browser.js';
import { nodeHost } from '../bench/hosts/node.js';

const hosts = [nodeHost(), chromiumHost(), firefoxHost()];
for (const seed of [1, 7, 0xffff_ffff]) {
  const histories = new Set<string>();
  for (const host of hosts) {
    const call = { module: 'arena', name: 'history', contestant: 'knell', argument: seed };
    const history = await host.run<string>(call);
    console.log(`Seed ${seed}, ${host.name}: ${history}`);
    histories.add(history);
  }
  if (histories.size > 1) process.exitCode = 1;
}
console.log(process.exitCode ? 'The engines differ.' : 'The engines agree.');
