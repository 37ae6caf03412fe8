import { expect, test } from 'vitest';
import { step } from '../../game/simulation/battle.js';
import { Cast, Choose, Steer } from '../../game/simulation/player/input.js';
import { watchHistory } from '../game/history.js';
import { battle } from '../game/players.js';
import type { Probe } from './arena-page.js';
import { ticks, useProbedArena } from './arena-probed.js';

declare const probe: Probe;

const INPUTS = { Cast, Choose, Steer };
const { open } = await useProbedArena();

test('a battle repeats from its seed and inputs, whatever the pauses and speeds', async () => {
  const page = await open();
  const play = async (more: number) => {
    const until = (await ticks(page)) + more;
    while ((await ticks(page)) < until && !(await page.isVisible('#death'))) {
      await page.keyboard.press('2');
      await page.keyboard.press('Space');
    }
  };
  await play(30);
  await page.keyboard.down('KeyW');
  await page.keyboard.press('r');
  await play(40);
  await page.keyboard.press('p');
  await page.keyboard.up('KeyW');
  await page.keyboard.press('e');
  await page.check('#leak');
  await page.selectOption('#speed', '4');
  await page.keyboard.press('p');
  await page.mouse.move(200, 200);
  await page.mouse.down();
  await page.mouse.move(150.5, 243);
  await play(30);
  await page.mouse.up();
  await page.keyboard.press('e');
  await play(400);

  const round = await page.evaluate(() => probe.round());
  const replay = (given: typeof round.inputs) => {
    const { bus } = battle(round.settings);
    const history = watchHistory(bus.bag());
    for (let tick = 0; tick <= round.ticks; tick++) {
      if (tick > 0) step(bus);
      for (const { name, json } of given.filter((input) => input.tick === tick)) {
        bus.emit(new INPUTS[name as keyof typeof INPUTS](JSON.parse(json)));
      }
    }
    return history();
  };
  expect(round.ticks).toBeGreaterThan(300);
  expect(replay(round.inputs)).toBe(round.history);
  expect(replay([])).not.toBe(round.history);
});
