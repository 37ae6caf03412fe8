/** `npm run bench`. The method is in docs/performance.md. */
import { cpus } from 'node:os';
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { chromiumHost, firefoxHost } from './hosts/browser.js';
import { hashOf } from './hosts/earlier.js';
import { nodeHost } from './hosts/node.js';
import { workloads } from './jobs/workloads.js';
import { audit } from './suites/audit.js';
import { connect } from './suites/connect.js';
import { crowds } from './suites/crowds.js';
import { growth, memory, profiler, tail } from './suites/costs.js';
import { inspector } from './suites/inspector.js';
import { owned, scales } from './suites/owned.js';
import { race } from './suites/race.js';
import { speed } from './suites/speed.js';
import { phaser, pixi } from './suites/sprites.js';
import { CONTESTANTS, type Plan } from './suites/suite.js';
import { bridge, recording } from './suites/wire.js';
import { timers, waits } from './suites/timers.js';

const SUITES = {
  pixi,
  phaser,
  connect,
  speed,
  crowds,
  tail,
  memory,
  growth,
  timers,
  waits,
  owned,
  scales,
  profiler,
  inspector,
  audit,
  bridge,
  recording,
};

function wholeNumber(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

function commit(name: string): string {
  try {
    return hashOf(name);
  } catch {
    throw new InvalidArgumentError('Git knows no such commit here.');
  }
}

const command = new Command('npm run bench --')
  .description('Measures Knell beside its peers, and prints Markdown tables.')
  .addArgument(
    new Argument('[suites...]', 'by default, pixi and speed').choices(Object.keys(SUITES)),
  )
  .addOption(
    new Option('--browser [name]', 'run in a browser')
      .choices(['chromium', 'firefox'])
      .preset('chromium'),
  )
  .addOption(new Option('--workloads <names...>', 'only these').choices(Object.keys(workloads)))
  .addOption(new Option('--peers <names...>', 'only these').choices(CONTESTANTS.slice(1)))
  .option('--against <commit>', 'race an earlier commit, built from git', commit)
  .option('--rounds <count>', 'how many turns each contestant gets', wholeNumber, 3)
  .option('--time <ms>', 'how long a turn measures', wholeNumber, 700)
  .option('--chart <file>', 'where the crowds suite writes its SVG')
  .parse();

const flags = command.opts();
const suites = command.processedArgs[0] as (keyof typeof SUITES)[];
if (suites.length === 0 && !flags.against) suites.push('pixi', 'speed');
if (flags.browser && suites.includes('memory'))
  command.error('The memory suite runs in Node only.');

const plan: Plan = {
  host: !flags.browser ? nodeHost() : flags.browser === 'firefox' ? firefoxHost() : chromiumHost(),
  contestants: flags.peers ? ['knell', ...flags.peers] : CONTESTANTS,
  workloads: flags.workloads ?? Object.keys(workloads),
  rounds: flags.rounds,
  timeMs: flags.time,
  against: flags.against,
  chart: flags.chart,
};

console.log(`${plan.host.name}, ${cpus().length} cores of ${cpus()[0]?.model ?? 'unknown'}`);
if (plan.against) console.log(`\n${await race(plan)}`);
for (const suite of suites) console.log(`\n${await SUITES[suite](plan)}`);
