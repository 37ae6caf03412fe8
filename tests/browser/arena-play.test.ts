import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { frames, playUntil, runOut, SMALL, whenStarted } from './arena-driver.js';
import type { Probe } from './arena-page.js';
import { isRunning, useProbedArena } from './arena-probed.js';

declare const probe: Probe;

const open = await useProbedArena();

test('a level holds the battle until a card is chosen, by key, by click or by default', async () => {
  const page = await open();
  await page.evaluate(() => probe.makePeace());
  await page.keyboard.down('KeyA');
  await page.keyboard.press('r');
  const ways = [
    [1, () => page.keyboard.press('2')],
    [2, () => page.click('#cards button:nth-child(3)')],
    [0, () => runOut(page, 'choice-countdown')],
  ] as const;
  for (const [index, choose] of ways) {
    await page.evaluate(() => probe.levelUp());
    expect(await isRunning(page)).toBe(false);
    const cards = await page.$$eval('#cards button', (all) =>
      all.map((each) => each.getAttribute('value')),
    );
    expect(cards).toHaveLength(3);
    await choose();
    expect(await isRunning(page)).toBe(true);
    const { inputs: sent } = await page.evaluate(() => probe.round());
    expect(sent.at(-1)).toMatchObject({ name: 'Choose', json: `{"upgrade":"${cards[index]}"}` });
  }
  expect(await page.locator('#owned li').count()).toBeGreaterThan(0);
});

test('unattended, it chooses its own upgrades, and starts another battle after a death', async () => {
  const page = await open();
  await page.selectOption('#speed', '4');
  await page.evaluate(() => (probe.makePeace(), probe.levelUp()));
  await playUntil(page, () => page.isVisible('#owned li'));
  const text = await page.evaluate(() => {
    probe.reachWave(9);
    probe.killHero();
    return document.getElementById('death')!.innerText;
  });
  expect(text).toMatch(/The autopilot reached wave 9\s+You have no best yet/);
  await runOut(page, 'next-battle');
  expect(await page.isVisible('#death')).toBe(false);
  expect(await page.evaluate(() => probe.hero().alive)).toBe(true);
  expect(await page.evaluate(() => location.search)).toContain('seed=2');
});

async function dieOnWave(page: Page, wave: number) {
  await page.keyboard.press('e');
  await page.evaluate((value) => (probe.reachWave(value), probe.killHero()), wave);
  return page.innerText('#death');
}

test('the death screen gives the wave reached and the best, which outlasts the page', async () => {
  const page = await open();
  expect(await page.textContent('#banner')).toContain('Slay the warlords');
  expect(await dieOnWave(page, 7)).toMatch(/You reached wave 7\s+A new best: wave 7/);
  expect(await page.textContent('#health-text')).toBe('0 / 900');
  await page.click('#again');
  expect(await page.isVisible('#death')).toBe(false);
  expect(await page.textContent('#health-text')).toBe('900 / 900');
  await page.reload();
  await whenStarted(page);
  expect(await dieOnWave(page, 4)).toMatch(/You reached wave 4\s+Your best: wave 7/);
});

test('only the waves that the player played count for the best', async () => {
  const page = await open();
  const reachWave = (wave: number) => page.evaluate((value) => probe.reachWave(value), wave);
  const die = async () => (await page.evaluate(() => probe.killHero()), page.innerText('#death'));
  await reachWave(7);
  await page.keyboard.press('e');
  expect(await die()).toMatch(/autopilot reached wave 7\s+Waves that you played: 0\s+You have no/);

  // It is enough to join the first wave.
  await page.keyboard.press('r');
  await reachWave(1);
  await page.keyboard.press('e');
  await reachWave(2);
  expect(await die()).toMatch(/You reached wave 2\s+A new best: wave 2/);

  await page.keyboard.press('r');
  await reachWave(7);
  await page.keyboard.press('e');
  for (const wave of [8, 9, 10]) await reachWave(wave);
  expect(await die()).toMatch(/Waves that you played: 3\s+A new best: wave 3/);
});

test('Space that is in use as the hero dies presses no button until it has rested', async () => {
  const page = await open();
  await page.keyboard.press('Space');
  await page.evaluate(() => probe.killHero());
  await page.locator('#again:focus').waitFor();
  for (let taps = 0; taps < 4; taps++) {
    await frames(page, 1, 1000);
    await page.keyboard.press('Space');
  }
  expect(await page.isVisible('#death')).toBe(true);
  await frames(page, 1, 3000);
  await page.keyboard.press('Space');
  expect(await page.isVisible('#death')).toBe(false);
});

test('a battle that the player asks for in a pause plays', async () => {
  const page = await open();
  const ways = [
    ['#restart', () => undefined],
    ['#leave', () => page.click('#watch')],
    ['#again', () => page.evaluate(() => probe.killHero())],
  ] as const;
  for (const [button, prepare] of ways) {
    await prepare();
    await page.keyboard.press('p');
    await page.click(button);
    expect(await isRunning(page), `After ${button}`).toBe(true);
    expect(await page.isVisible('#paused'), `After ${button}`).toBe(false);
  }
});

test.each([
  ['holds nonsense', () => localStorage.setItem('knell-arena-best-wave', '<b>')],
  ['is refused', () => void Object.defineProperty(window, 'localStorage', { value: null })],
])('the best is kept when storage %s', async (_, prepare) => {
  const page = await open(SMALL, prepare);
  await dieOnWave(page, 3);
  await page.keyboard.press('r');
  expect(await dieOnWave(page, 2)).toContain('Your best: wave 3');
});

test('health past the maximum reads as a bonus', async () => {
  const page = await open();
  await page.evaluate(() => probe.hero().health.heal(1e6));
  expect(await page.innerText('#vitals p')).toMatch(/^900 \/ 900\s+\+180 bonus$/);
});

test('after Restart is pressed by keyboard, Space casts', async () => {
  const page = await open();
  await page.focus('#restart');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Space');
  expect(await page.evaluate(() => probe.hero().charge('fireball'))).toBeCloseTo(0);
});

test('a mouse alone can play, but casts nothing in a pause', async () => {
  const page = await open();
  await page.click('#pause');
  await page.mouse.click(300, 200);
  await page.click('#pause');
  await page.mouse.click(300, 200);
  await page.mouse.down();
  await page.mouse.move(335, 200);
  await page.mouse.click(335, 200, { button: 'right' });
  await page.mouse.up();
  const { inputs: sent } = await page.evaluate(() => probe.round());
  expect(sent.map(({ json }) => JSON.parse(json))).toEqual([
    { spell: 'fireball', aim: { x: expect.any(Number), y: expect.any(Number) } },
    { direction: { x: 35, y: 0 } },
    { spell: 'freeze' },
    { direction: { x: 0, y: 0 } },
  ]);
});
