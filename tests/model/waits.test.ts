/** Random async programs, in which waits fall due together and end or pause each other's hosts. */
import fc from 'fast-check';
import { EventBus, type Subscription, type SubscriptionBag, Tick } from 'knell';
import { pause, script, wait } from 'knell/time';
import { expect, test, vi } from 'vitest';
import { Ping } from '../support/fixtures.js';

const numRuns = Number(process.env.MODEL_RUNS ?? 1000);
const seed = Number(process.env.MODEL_SEED ?? 1);

const pick = fc.nat(5);
const step = fc.record({
  waitsFor: fc.constantFrom('time', 'time', 'time', 'event', 'promise', 'condition'),
  act: fc.constantFrom('destroy', 'pause', 'pause', 'disable', 'resume', 'clear', 'ping', 'none'),
  victim: pick,
  /** How many async functions return between the wait and the act. */
  layers: fc.constantFrom(0, 0, 1, 2, 3, 5),
});
const programs = fc.array(
  fc.record({ host: pick, isScript: fc.boolean(), steps: fc.array(step, { maxLength: 5 }) }),
  { minLength: 2, maxLength: 10 },
);
type Program = typeof programs extends fc.Arbitrary<infer T> ? T : never;
type Step = Program[number]['steps'][number];

const settle = () => new Promise((resolve) => setImmediate(resolve));

async function run(program: Program) {
  const onError = vi.fn();
  const bus = new EventBus({ onError });
  const root = bus.bag();
  const hosts = [root.child(), root.child(), root.child()];
  hosts.push(...hosts.map((host) => host.child()));
  const pauses: Subscription[] = [];
  const seen = { resumed: 0, resumedWrongly: 0, pending: program.length };
  let ticks = 0;

  function resumeAll() {
    for (const each of pauses.splice(0)) each.dispose();
    for (const host of hosts) host.enable();
  }

  async function waitOnce(host: SubscriptionBag, { waitsFor, layers }: Step): Promise<void> {
    if (layers > 0) return void (await waitOnce(host, { waitsFor, layers: layers - 1 } as Step));
    const start = ticks;
    if (waitsFor === 'time') await wait(host, 10);
    else if (waitsFor === 'event') await wait(host, Ping);
    else if (waitsFor === 'promise') await wait(host, Promise.resolve());
    else await wait(host, () => ticks > start);
    seen.resumed++;
    if (!host.listening) seen.resumedWrongly++;
  }

  async function play(host: SubscriptionBag, steps: Step[]) {
    try {
      for (const each of steps) {
        await waitOnce(host, each);
        const victim = hosts[each.victim]!;
        if (each.act === 'destroy') victim.dispose();
        else if (each.act === 'pause') pauses.push(pause(victim));
        else if (each.act === 'disable') victim.disable();
        else if (each.act === 'resume') resumeAll();
        else if (each.act === 'clear') victim.clear();
        else if (each.act === 'ping') bus.emit(new Ping());
      }
    } catch (error) {
      if ((error as Error).name !== 'AbortError') throw error;
    } finally {
      seen.pending--;
    }
  }

  for (const { host, isScript, steps } of program) {
    if (isScript) script(hosts[host]!, ({ bag }) => play(bag, steps));
    else void play(hosts[host]!, steps);
  }
  for (; ticks < 6; ticks++) {
    bus.emit(new Tick(10));
    bus.emit(new Ping());
    // Every other frame resumes while the waits of that frame are still being settled.
    if (ticks % 2) resumeAll();
    await settle();
  }
  root.dispose();
  await settle();
  expect(onError).not.toHaveBeenCalled();
  expect(bus.listenerCount()).toBe(0);
  return seen;
}

test(
  `in ${numRuns} random programs, no wait resumes for a paused or ended host, and none hangs`,
  { timeout: 0 },
  async () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    let resumed = 0;
    const property = fc.asyncProperty(programs, async (program) => {
      const seen = await run(program);
      expect(seen.resumedWrongly).toBe(0);
      expect(seen.pending).toBe(0);
      resumed += seen.resumed;
    });
    await fc.assert(property, { numRuns, seed });
    expect(resumed).toBeGreaterThan(numRuns * 3);
  },
);
