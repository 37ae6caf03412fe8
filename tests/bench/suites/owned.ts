import type { Call } from '../hosts/host.js';
import { countingHost } from './costs.js';
import { bestTimes, knellCall, markdown, type Plan, rounded } from './suite.js';

/** A row that compares a job's time for its second argument with its time for the first. */
async function compare(plan: Plan, label: string, job: Call, pair: unknown[]): Promise<string[]> {
  const calls = pair.map((argument) => ({ ...job, argument }));
  const [base, measured] = (await bestTimes(plan, calls)) as [number, number];
  return [
    label,
    rounded(base * 1000),
    rounded(measured * 1000),
    `${(measured / base).toFixed(2)}×`,
  ];
}

export async function owned(plan: Plan): Promise<string> {
  const times = [
    ['One step', 'Native, µs', 'Owned, µs', 'Time'],
    await compare(plan, 'An emit to 1,000 listeners', knellCall('owned', 'oneArgument'), [
      false,
      true,
    ]),
    await compare(plan, 'The same with three arguments', knellCall('owned', 'threeArguments'), [
      false,
      true,
    ]),
    await compare(plan, 'A frame of 1,000 GSAP tweens', knellCall('owned', 'tweens'), [
      false,
      true,
    ]),
  ];
  const sizes = [['One bag, after 100,000', 'Bytes kept for each']];
  for (const use of ['tweens', 'renewals'])
    sizes.push([use, rounded(await countingHost.run<number>(knellCall('owned', 'growth', use)))]);
  return `${markdown(times)}\n\n${markdown(sizes)}`;
}

export async function scales(plan: Plan): Promise<string> {
  const times = [
    ['10,000 entities in one scene', 'Before, µs', 'After, µs', 'Time'],
    await compare(plan, 'A tick: unscaled, then scaled', knellCall('scales', 'tickTime'), [1, 0.5]),
    await compare(
      plan,
      'A frame: with a pause and resume, then with a new scale',
      knellCall('scales', 'changeTime'),
      ['toggle', 'scale'],
    ),
  ];
  const bytes = await countingHost.run<number>(knellCall('scales', 'bytesPerHandler'));
  return `${markdown(times)}\n\nA scaled tick allocates ${bytes.toFixed(2)} bytes for each handler.`;
}
