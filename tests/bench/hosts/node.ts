import { execFileSync } from 'node:child_process';
import { type Host, resultOf, scriptFor } from './host.js';

/** The process exits at once, because an engine may have left a timer running. */
const SEND = '(json) => process.stdout.write(json, () => process.exit())';

export const nodeHost = (flags: string[] = []): Host => ({
  name: `Node ${process.versions.node}`,
  async run(call) {
    const input = await scriptFor(call, 'node', SEND);
    const args = ['--input-type=module', '--expose-gc', ...flags];
    return resultOf(call, execFileSync(process.execPath, args, { input, encoding: 'utf8' }));
  },
});
