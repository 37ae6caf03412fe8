import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { useOverlayPage } from './overlay-driver.js';
import type { Fixture } from './overlay-page.js';

declare const fixture: Fixture;

const openPage = useOverlayPage();

async function open() {
  const page = await openPage();
  await page.evaluate(() => void fixture.startSkirmish());
  return page;
}

const tab = (page: Page, name: string) => page.getByRole('tab', { name }).click();
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const shown = async (page: Page) =>
  (await page.getByRole('tabpanel').innerText()).replace(/\s+/g, ' ');
const rows = (page: Page) => page.locator('[role=option] b').allTextContents();

/** Lights the bomb, then runs twenty frames of 300 unrelated emits. */
const explode = (page: Page) =>
  page.evaluate(() => {
    fixture.light();
    for (let frame = 0; frame < 20; frame++) fixture.step(300);
  });

test('three clicks say who emitted a rare event and what it caused, as text', async () => {
  const page = await open();
  await tab(page, 'Events');
  await explode(page);
  await press(page, 'Hit');
  await page.getByRole('option').click();
  expect(await shown(page)).toContain(
    'Hit target: Knight#1, note: <img src=y> Causes and effects ' +
      'Lit emitted outside any handler ' +
      'Hit enqueued by the timer Level#1.explode, set by Level#1.light ' +
      'EntityDestroyed emitted by Knight#1.onHit Died emitted by Knight#1.onHit ' +
      'Received by Knight#1.onHit',
  );
  expect(await page.locator('img').count()).toBe(0);
  await page.locator('.tree').getByRole('button', { name: 'Died' }).click();
  expect(await shown(page)).toContain('Received by Level#1.mourn');
});

test('it shows each wait, and who holds each pause and factor, with their lines', async () => {
  const page = await open();
  await page.evaluate(() => {
    fixture.overlay.dispose();
    fixture.profiler.dispose();
    const profiler = new fixture.Profiler(fixture.bus, { captureSites: true });
    fixture.mountOverlay(profiler).follow(fixture.showPopup());
  });
  const withoutLines = async () =>
    (await shown(page)).replace(/\S*showPopup \S*a\.js:\d+\S*/g, 'LINE').replace(/#\d+/g, '');
  await expect
    .poll(withoutLines)
    .toContain(
      'Pauses and factors Hud has a factor of 0.5 until 80 ms have passed. LINE ' +
        'Level has a pause until Popup ends or leaves. LINE Hud · time scale 0.5 ' +
        'wait 300 ms Paused by Level. LINE ' +
        'wait for Died with target Knight Paused by Level. LINE ' +
        'wait for "click" on Button Paused by Level. LINE ' +
        'listener layout for a signal on Object Paused by Level. LINE',
    );
});

test('it shows listeners and tweens with their lines, and what a time scale of 0 holds', async () => {
  const page = await open();
  const scene = await page.evaluateHandle(() => {
    fixture.overlay.dispose();
    fixture.profiler.dispose();
    const profiler = new fixture.Profiler(fixture.bus, { captureSites: true });
    const parts = fixture.showHud();
    fixture.mountOverlay(profiler).follow(parts.hud);
    for (const name of ['<img src=z>', '<img src=z>', 'click'])
      parts.button.dispatchEvent(new Event(name));
    profiler.beginFrame();
    profiler.endFrame();
    return parts;
  });
  const withoutLines = async () =>
    (await shown(page)).replace(/\S*showHud \S*a\.js:\d+\S*/g, 'LINE');
  await expect
    .poll(withoutLines)
    .toContain(
      'Hud#1 · time scale 0.333 ' +
        'listener layout for "<img src=z>" on Button#1 received 2 LINE ' +
        'timer layout 5,000 ms LINE tween Animation LINE script confirm resumed 1 LINE ' +
        'listener confirm for "click" on Button#1 LINE',
    );

  await scene.evaluate(({ level, button }) => {
    level.subscriptions.timeScale = 0;
    button.destroyed = true;
  });
  await expect
    .poll(() => shown(page))
    .toMatch(/tween Animation It waits, because the time scale of Level#\d is 0\./);
  await page
    .getByText('Leak: 1 listener for "<img src=z>" of Hud.layout, whose source is destroyed')
    .waitFor();
  expect(await page.locator('img').count()).toBe(0);

  await tab(page, 'Events');
  await page.getByRole('option').first().click();
  expect(await shown(page)).toContain('Lit emitted by the listener Hud#1.layout for "<img src=z>"');
  await tab(page, 'Frames');
  expect(await shown(page)).toContain('(listener) <img src=z> ×2');
  expect(await page.locator('img').count()).toBe(0);
});

test('a row still has its effects when newer emits have pushed it out of the log', async () => {
  const page = await open();
  await tab(page, 'Events');
  await page.evaluate(() => {
    fixture.echo();
    setInterval(() => fixture.step(300), 16);
  });
  await press(page, 'Lonely');
  await page.$eval('[role=option]', (row: HTMLElement) => {
    fixture.step(300);
    row.click();
  });
  expect(await shown(page)).toContain('outside any handler <img src=x> emitted by (anonymous)');
});

test('the log can be filtered and frozen, and shows at most a hundred rows', async () => {
  const page = await open();
  await tab(page, 'Events');
  await explode(page);
  await expect.poll(() => rows(page)).toHaveLength(100);
  await page.getByLabel('Filter the log').fill('-lonely -tick');
  expect(await rows(page)).toEqual(['Died', 'EntityDestroyed', 'Hit', 'Lit']);
  await press(page, 'Freeze');
  await page.evaluate(() => fixture.light());
  await page.getByLabel('Filter the log').fill('level#1.light');
  expect(await rows(page)).toEqual(['Lit']);
  await press(page, 'Go live');
  await page.evaluate(() => fixture.light());
  await expect.poll(() => rows(page)).toEqual(['Lit', 'Lit']);
  await press(page, 'Reset');
  expect(await rows(page)).toEqual([]);
});

test('two clicks say who listens, and a third why a handler does not run', async () => {
  const page = await open();
  await page.evaluate(() => fixture.skirmish.level.disable());
  await tab(page, 'Listeners');
  expect(await shown(page)).not.toContain('anonymous');
  await press(page, 'Hit');
  expect(await shown(page)).toContain('Knight#1.onHit on itself, paused by Level#1');
  await press(page, 'Knight#1.onHit');
  await page.evaluate(() => {
    fixture.hit();
    fixture.skirmish.level.enable();
  });
  await expect.poll(() => shown(page)).toContain('It missed Hit: it was paused by Level#1.');
  expect(await page.evaluate(() => fixture.overlay.followed === fixture.skirmish.knight)).toBe(
    true,
  );
  await press(page, 'paused 1');
  expect(await shown(page)).toContain('Missed by the followed owner Knight#1.onHit missed Hit');
});

test('a long list of listeners is grouped in a steady order, with the paused apart', async () => {
  const page = await open();
  await page.evaluate(() => {
    fixture.enlist(10).disable();
    fixture.enlist(5);
  });
  await tab(page, 'Listeners');
  await press(page, 'Hit');
  expect((await shown(page)).replace(/#\d+/g, '')).toContain(
    'Receive it for one target: 16 Guard.parry on itself +4 alike ' +
      'Guard.parry on itself, paused by Level +9 alike Knight.onHit on itself',
  );
});

test('the focus stays on its class when others appear before it', async () => {
  const page = await open();
  await tab(page, 'Events');
  await page.evaluate(() => fixture.step(1));
  await page.getByRole('button', { name: 'Lonely' }).press('ArrowRight');
  await explode(page);
  await page.getByRole('button', { name: 'Died' }).waitFor();
  expect(await page.locator('.chips :focus').textContent()).toBe('Tick');
  await page.keyboard.press('Shift+Tab');
  expect(await page.locator('button:focus').textContent()).toBe('Freeze');
});

test('told to follow an owner, it shows its subscriptions and nested timers, which end as it dies', async () => {
  const page = await open();
  await page.click('summary');
  await page.evaluate(() => {
    fixture.step();
    fixture.overlay.follow(fixture.skirmish.knight);
  });
  expect(await shown(page)).toBe(
    'Knight#1 2 listening Unfollow Knight#1 Hit onHit on itself ' +
      'No Hit so far. Poison#1 timer sting 484 ms',
  );
  await page.evaluate(() => fixture.hit());
  await expect.poll(() => shown(page)).toContain('Knight#1 2 ended');
  expect(await shown(page)).toContain('sting Ended: its bag was disposed in Knight#1.onHit.');

  await page.evaluate(() => fixture.endSkirmish());
  const followed = async () => (
    await page.requestGC(),
    page.evaluate(() => !!fixture.overlay.followed)
  );
  await expect.poll(followed).toBe(false);
  await press(page, 'Unfollow');
  await press(page, 'Zombie');
  expect(await shown(page)).toContain('Zombie#1 1 listening');
});

test('it inspects only while a view that needs it is open', async () => {
  const page = await open();
  // Only the inspector lists an event's keys.
  const isInspecting = () =>
    page.evaluate(() => {
      let listed = false;
      fixture.bus.emit(new Proxy(new Map(), { ownKeys: () => ((listed = true), []) }));
      return listed;
    });
  const seen = [await isInspecting()];
  for (const name of ['Events', 'Listeners', 'Owner', 'Frames', 'Events']) {
    await tab(page, name);
    seen.push(await isInspecting());
  }
  expect(seen).toEqual([false, true, false, true, false, true]);
  await page.click('summary');
  await expect.poll(isInspecting).toBe(false);
  await page.click('summary');
  await expect.poll(isInspecting).toBe(true);
  await page.evaluate(() => {
    fixture.overlay.dispose();
    fixture.overlay.follow(fixture.zombie);
  });
  expect(await isInspecting()).toBe(false);
});

test('it works by keyboard while events pour in, and keeps its keys from the game', async () => {
  const page = await open();
  await page.evaluate(() => {
    addEventListener('keydown', ({ key }) => key !== 'Tab' && (document.title += key));
    setInterval(() => fixture.step(300), 16);
  });
  const type = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.getByRole('tab', { name: 'Frames' }).focus();
  await type('ArrowRight', 'w');
  await page.evaluate(() => fixture.light());
  await page.getByRole('button', { name: 'Died' }).waitFor();
  // Past Reset to the filter, then past Freeze and the classes to the log.
  await type('Tab', 'Tab', 'k', 'n', 'i', 'Tab', 'Tab', 'Tab', 'ArrowDown', 'End');
  expect(await page.locator('[role=option][aria-selected=true] b').textContent()).toBe('Hit');
  await type('Tab', 'Tab', 'Enter');
  expect(await page.locator('[aria-current]:focus').textContent()).toBe('Lit');
  expect(await page.title()).toBe('wEnter');
});
