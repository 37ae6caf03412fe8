import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { SavedBattle } from '../../game/recordings/saved-battle.js';
import { playBack } from '../game/history.js';
import { blind, play } from '../game/players.js';
import { draw, figure, frames, playAround, playUntil, runOut, save } from './arena-driver.js';
import type { Probe } from './arena-page.js';
import { isRunning, ticks, useProbedArena } from './arena-probed.js';

declare const probe: Probe;

const open = await useProbedArena();

const recorded = (characters: number, seconds: number) =>
  play(blind, { seed: 9, characters }, seconds).recording.text();

async function choose(page: Page, contents: string | Buffer, name = 'battle.jsonl') {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.click('#open')]);
  await chooser.setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(contents) });
}

declare const drawFrame: (ms: number) => void;

/** Returns what the bar says in the first frame, and waits until the seek has arrived. */
async function seek(page: Page, tick: number) {
  const said = await page.$eval(
    'input#progress',
    (bar: HTMLInputElement, value) => {
      bar.valueAsNumber = value;
      for (const type of ['input', 'change']) bar.dispatchEvent(new Event(type));
      drawFrame(0.001);
      return document.getElementById('time')!.textContent;
    },
    tick,
  );
  await expect.poll(() => ticks(page)).toBe(tick);
  await draw(page);
  return said;
}

const round = (page: Page) => page.evaluate(() => probe.round());
const isOver = async (page: Page) => (await page.textContent('#play')) === 'Again';

test('a battle played with keys and mouse is saved, and plays back exactly here and in Node', async () => {
  const page = await open();
  await playAround(page);
  const played = await round(page);
  const file = await save(page);
  expect(played.ticks).toBeGreaterThan(400);
  expect(file).toMatch(/"Steer",\[0,-1\][^]*"Steer",\[-\d\d,\d\d\][^]*"aim"/);
  const { history } = played;
  expect(playBack(new SavedBattle(file))).toEqual({ ticks: played.ticks, history });

  await choose(page, file);
  await page.locator('#playback-bar').waitFor();
  // None of this may reach the battle.
  for (const key of ['a', 'Space', 'e', '1', 'p', 'p']) await page.keyboard.press(key);
  await page.mouse.click(200, 200);
  await playUntil(page, () => isOver(page));
  expect(await round(page)).toEqual(played);
  await expect.poll(() => page.textContent('#check-result')).toMatch(/^Checked: no difference in/);
  expect(await save(page)).toBe(file);
});

test('seeking goes either way in a pause, and leaves the page alive meanwhile', async () => {
  const page = await open();
  const file = recorded(300, 15);
  await choose(page, file);
  await page.click('#play');
  expect(await seek(page, 800)).toMatch(/^Seeking/);
  expect(await page.textContent('#time')).toBe('0:13 / 0:15');
  await seek(page, 120);
  expect(await page.textContent('#time')).toBe('0:02 / 0:15');
  await page.selectOption('#playback-speed', '2');
  expect([await isRunning(page), await ticks(page)]).toEqual([false, 120]);
  await page.click('#play');
  expect(await isRunning(page)).toBe(true);
  await seek(page, 900);
  expect(await isOver(page)).toBe(true);
  expect((await round(page)).history).toBe(playBack(new SavedBattle(file)).history);
});

test('the death screen offers the battle again, and leaving it leaves nothing behind', async () => {
  const page = await open();
  await page.keyboard.press('r');
  const live = await page.evaluate(() => probe.live());
  await page.keyboard.press('e');
  await frames(page, 8);
  await page.evaluate(() => probe.killHero());
  await frames(page, 2);
  await page.click('#watch-death');
  expect([await page.isVisible('#playback-bar'), await page.isVisible('#death')]).toEqual([
    true,
    false,
  ]);
  // The test's blow was no input, so the recording lacks it.
  await expect.poll(() => page.textContent('#check-result')).toMatch(/differs .* from tick \d+/);
  await page.click('#leave');
  expect([await page.evaluate(() => probe.live()), await page.isVisible('#playback-bar')]).toEqual([
    live,
    false,
  ]);
  await page.keyboard.press('e');
  expect((await round(page)).inputs).toHaveLength(1);
  await expect.poll(() => page.workers()).toEqual([]);
});

test('the last finished battle can be watched and saved after the next has begun', async () => {
  const page = await open();
  const die = () => page.evaluate(() => probe.killHero());
  expect(await page.isVisible('#last-battle')).toBe(false);
  await page.keyboard.press('e');
  await frames(page, 8);
  await die();
  const file = await save(page, '#save-death');
  await runOut(page, 'next-battle');
  // The autopilot plays the next battle alone, so that one does not replace the player's.
  await die();
  expect(await save(page, '#save-last')).toBe(file);
  await page.click('#watch-last');
  expect(await page.isVisible('#playback-bar')).toBe(true);
  expect(await save(page)).toBe(file);
});

test('every part of the page shows only the battle that is on screen', async () => {
  const page = await open();
  async function expectUpgradeGoneAfter(way: string, change: () => Promise<unknown>) {
    await page.evaluate(() => probe.levelUp());
    const upgrade = await page.evaluate(() => probe.chooseUpgrade());
    await frames(page, 1, 5000);
    expect(await page.locator('#owned li').count()).toBe(1);
    await change();
    await draw(page);
    expect(await page.locator('#owned li').count(), `After ${way}`).toBe(0);
    expect(await page.getAttribute('#lessons .shown', 'data-topic'), `After ${way}`).not.toBe(
      upgrade,
    );
  }
  await expectUpgradeGoneAfter('Restart', () => page.keyboard.press('r'));
  await expectUpgradeGoneAfter('Watch again', () => page.click('#watch'));
  await expectUpgradeGoneAfter('Open', async () => {
    await choose(page, recorded(50, 5));
    await page.locator('#progress[max="300"]').waitFor();
  });
  expect(await page.inputValue('#population')).toBe('50');
  await expectUpgradeGoneAfter('A seek backward', () => seek(page, 1));

  await frames(page, 10);
  await page.click('#play');
  for (const tick of [250, 20]) {
    await seek(page, tick);
    const live = await page.evaluate(() => probe.live());
    expect(await figure(page, 'live')).toBe(live);
    expect(await figure(page, 'added')).toBe(0);
    await page.locator('#profiler summary', { hasText: ` ${live} live` }).waitFor();
  }
  await page.click('#leave');
  expect(await page.inputValue('#population')).toBe('200');
});

test('a dropped file plays, even cut short, and the worker reports as it goes', async () => {
  const page = await open();
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const data = new DataTransfer();
      data.items.add(new File([text], 'cut.jsonl'));
      const verdict = document.getElementById('check-result')!;
      new MutationObserver(() => (document.body.dataset.said += verdict.textContent)).observe(
        verdict,
        { childList: true },
      );
      return data;
    },
    recorded(100, 10).slice(0, -60),
  );
  await page.dispatchEvent('#battle', 'drop', { dataTransfer });
  await expect.poll(() => page.textContent('#notes')).toContain('cut short');
  await expect
    .poll(() => page.getAttribute('body', 'data-said'))
    .toMatch(/Checking: [1-9]\d?%.*Checked/);
});

test("a bad file gets a message in a player's words, as text, and the battle goes on", async () => {
  const page = await open();
  const hero = await page.evaluateHandle(() => probe.hero());
  const good = recorded(20, 3);
  for (const [contents, message] of [
    ['<img src=x>', /^Could not open "<b>.jsonl".* line 1 .*<img src=x>/],
    [Buffer.from([0x89, 0x50, 0x4e, 0x47, 0xff]), /It is not a saved battle\. Choose a file/],
    [good.replace(/"game":\d+/, '"game":0'), /saved by an older version of the arena/],
    [gzipSync(good), /It is a packed file\. Unpack it/],
    [good.replace(/"game":\d+/, '"game":99'), /saved by a newer version of the arena/],
    [good.replace('"Steer"', '"Fly"'), /It is damaged at line \d+, or it is a recording of/],
    [good.replace('"characters":20', '"characters":1e9'), /characters must be/],
    [good.replace('"Steer",[0,1]', '"Steer",null'), /not a pair/],
  ] as const) {
    await choose(page, contents, '<b>.jsonl');
    await expect.poll(() => page.textContent('#notes')).toMatch(message);
    expect(await page.textContent('#notes')).not.toMatch(/codec|UTF|JSON/);
  }
  expect(await page.locator('#notes *').count()).toBe(0);
  expect([await hero.evaluate(({ alive }) => alive), await isRunning(page)]).toEqual([true, true]);
});
