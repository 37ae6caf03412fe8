import { execFileSync } from 'node:child_process';
import { type Host, resultOf, scriptFor } from './host.js';

export const nodeHost = (flags: string[] = []): Host => ({
  name: `Node ${process.versions.node}`,
  async run(call) {
    const input = await scriptFor(call, 'node', 'console.log');
    const args = ['--input-type=module', '--expose-gc', ...flags];
    return resultOf(call, execFileSync(process.execPath, args, { input, encoding: 'utf8' }));
  },
});
