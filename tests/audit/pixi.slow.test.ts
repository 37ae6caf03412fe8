// @vitest-environment happy-dom
import { gsap } from 'gsap';
import { AnimatedSprite, Container, Sprite, Texture, Ticker } from 'pixi.js';
import { expect, test, vi } from 'vitest';
import { startPixi } from './pixi-game.js';
import { expectOnly, repeat, testMistakes, untilTestEnds } from './set-up.js';

class Enemy extends Container {
  health = 3;

  spin(): void {
    this.rotation += 0.1;
  }

  hurt(): void {
    this.health--;
  }

  ignore(): void {}
}

const resize = () => window.dispatchEvent(new Event('resize'));

testMistakes(startPixi, [
  [
    'a tween on a destroyed sprite',
    'destroyed',
    ({ stage, play }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      gsap.to(enemy, { alpha: 0, duration: 0.2 }); // planted
      play(100);
      enemy.destroy();
      if (isMended) gsap.killTweensOf(enemy);
      play(500);
    },
  ],
  [
    "a tween on a destroyed sprite's scale",
    'destroyed',
    ({ stage, play }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      const tween = gsap.fromTo(enemy.scale, { x: 0 }, { x: 2, duration: 1 }); // planted
      play(100);
      if (isMended) tween.kill();
      enemy.destroy();
      play(500);
    },
  ],
  [
    'a timeline that goes on to a destroyed sprite',
    'destroyed',
    ({ stage, play }, isMended) => {
      const [hero, enemy] = [stage.addChild(new Sprite()), stage.addChild(new Enemy())];
      const timeline = gsap.timeline();
      timeline.to(hero, { x: 10, duration: 0.3 }); // planted
      timeline.to(enemy, { alpha: 0, duration: 0.3 }).to(enemy, { alpha: 1, duration: 0.3 });
      play(100);
      enemy.destroy();
      if (isMended) gsap.killTweensOf(enemy);
      play(1000);
    },
  ],
  [
    'a tween that starts on a destroyed sprite',
    'destroyed',
    ({ stage, play }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      if (!isMended) enemy.destroy();
      gsap.to(enemy, { health: 0, duration: 0.2 }); // planted
      play(500);
    },
  ],
  [
    'an arrow function on window that changes a destroyed sprite',
    'destroyed',
    ({ stage, play }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      const onResize = () => enemy.hurt();
      window.addEventListener('resize', onResize, untilTestEnds()); // planted
      enemy.destroy();
      if (isMended) window.removeEventListener('resize', onResize);
      resize();
      play(500);
    },
  ],
  [
    'a listener on the canvas that changes a destroyed sprite',
    'destroyed',
    ({ stage }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      const canvas = document.createElement('canvas');
      const controller = new AbortController();
      canvas.addEventListener('click', () => (enemy.visible = true), { signal: controller.signal }); // planted
      enemy.destroy();
      if (isMended) controller.abort();
      canvas.click();
    },
  ],
  [
    'a listener on the document that is called once',
    'destroyed',
    ({ stage }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      const onKey = () => enemy.destroyed === isMended || enemy.spin();
      document.addEventListener('keydown', onKey, { once: true }); // planted
      enemy.destroy();
      document.dispatchEvent(new Event('keydown'));
    },
  ],
  [
    'a listener from the constructor of a sprite that is added later',
    'destroyed',
    ({ stage, events, play }, isMended) => {
      class Boss extends Enemy {
        constructor() {
          super();
          events.on('bomb', () => this.hurt()); // planted
        }
      }
      const boss = new Boss();
      play(1000);
      stage.addChild(boss).destroy();
      if (isMended) events.off('bomb');
      events.emit('bomb');
    },
  ],
  [
    'a listener whose context is destroyed',
    'destroyed',
    ({ stage, events }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      events.on('score', enemy.ignore, enemy); // planted
      enemy.destroy();
      events.emit('score');
      if (isMended) events.off('score', enemy.ignore, enemy);
    },
  ],
  [
    'a listener of an object that has only a destroyed flag',
    'destroyed',
    ({ events }, isMended) => {
      const weapon = { destroyed: !isMended };
      events.addListener('score', () => {}, weapon); // planted
      events.emit('score');
    },
  ],
  [
    'a timeout that changes a destroyed sprite',
    'destroyed',
    ({ stage, play }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      const id = setTimeout(() => (enemy.tint = 0xffffff), 200); // planted
      enemy.destroy();
      if (isMended) clearTimeout(id);
      play(500);
    },
  ],
  [
    'a delayed call of GSAP that changes a destroyed sprite',
    'destroyed',
    ({ stage, play }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      const hurt = () => enemy.hurt();
      gsap.delayedCall(0.2, hurt); // planted
      enemy.destroy();
      if (isMended) gsap.killTweensOf(hurt);
      play(500);
    },
  ],
  [
    'code that awaits a timeout and then changes a destroyed sprite',
    'destroyed',
    async ({ stage }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      const delay = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms)); // planted
      const flash = delay(100).then(() => (isMended && enemy.destroyed) || enemy.hurt());
      void delay(100);
      enemy.destroy();
      vi.advanceTimersByTime(100);
      await flash;
      await new Promise((resolve) => setImmediate(resolve));
    },
  ],
  [
    'an interval that changes a destroyed sprite',
    'destroyed',
    ({ stage, play }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      const id = setInterval(enemy.hurt.bind(enemy), 100); // planted
      enemy.destroy();
      play(100);
      if (isMended) clearInterval(id);
      play(500);
    },
  ],
  [
    'a ticker callback whose context is destroyed',
    'destroyed',
    ({ stage, ticker, play }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      ticker.add(enemy.ignore, enemy); // planted
      enemy.destroy();
      if (isMended) ticker.remove(enemy.ignore, enemy);
      play(500);
    },
  ],
  [
    'an arrow function on the ticker that changes a destroyed sprite',
    'destroyed',
    ({ stage, ticker, play }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      const spin = () => {
        enemy.spin();
        if (isMended && enemy.destroyed) ticker.remove(spin);
      };
      ticker.add(spin); // planted
      enemy.destroy();
      play(500);
    },
  ],
  [
    'an endless tween inside a screen that was removed',
    'off stage',
    ({ stage, play }, isMended) => {
      const screen = stage.addChild(new Container());
      const enemy = screen.addChild(new Enemy());
      const tween = gsap.to(enemy.scale, { x: 2, repeat: -1, duration: 0.7 }); // planted
      gsap.to(enemy, { alpha: 0, duration: 60 });
      stage.removeChild(screen);
      if (isMended) tween.pause();
      play(5000);
    },
  ],
  [
    'a ticker callback of a sprite that was removed',
    'off stage',
    ({ stage, ticker, play }, isMended) => {
      const enemy = stage.addChild(new Enemy());
      function update(this: Enemy) {
        if (!isMended || this.parent) this.spin();
      }
      ticker.add(update, enemy); // planted
      enemy.removeFromParent();
      play(5000);
    },
  ],
  [
    'an arrow function on the ticker for a sprite that was removed',
    'off stage',
    ({ stage, ticker, play }, isMended) => {
      const [hero, enemy] = [stage.addChild(new Enemy()), stage.addChild(new Enemy())];
      const spin = () => enemy.spin();
      ticker.add(() => hero.spin());
      ticker.add(spin); // planted
      stage.removeChild(enemy);
      if (isMended) ticker.remove(spin);
      play(5000);
    },
  ],
  [
    'a listener on window for each showing of a cached screen',
    'growing',
    ({ stage, play }, isMended) => {
      const screen = new Container();
      repeat(5, () => {
        const onResize = () => {};
        stage.addChild(screen);
        window.addEventListener('resize', onResize, untilTestEnds()); // planted
        play(100);
        stage.removeChild(screen);
        if (isMended) window.removeEventListener('resize', onResize);
      });
    },
  ],
  [
    'a listener on a button for each showing of its screen',
    'growing',
    ({ stage, play }, isMended) => {
      const screen = new Container();
      const button = screen.addChild(new Sprite());
      repeat(5, () => {
        stage.addChild(screen);
        button.on('pointertap', () => {}); // planted
        play(100);
        stage.removeChild(screen);
        if (isMended) button.removeAllListeners();
      });
    },
  ],
  [
    'an interval for each level that is destroyed',
    'growing',
    ({ stage, play }, isMended) => {
      repeat(5, () => {
        const level = stage.addChild(new Container());
        const id = setInterval(() => {}, 100); // planted
        play(1000);
        level.destroy();
        if (isMended) clearInterval(id);
      });
    },
  ],
  [
    'a listener for each screen that is removed and never used again',
    'growing',
    ({ stage, play }, isMended) => {
      repeat(10, () => {
        const screen = stage.addChild(new Container());
        const onMove = () => {};
        stage.on('pointermove', onMove); // planted
        play(100);
        stage.removeChild(screen);
        if (isMended) stage.off('pointermove', onMove);
      });
    },
  ],
  [
    'a ticker callback for each life of a pooled sprite',
    'growing',
    ({ stage, ticker, play }, isMended) => {
      const enemy = new Enemy();
      repeat(5, () => {
        stage.addChild(enemy);
        ticker.add(enemy.spin, enemy); // planted
        play(100);
        stage.removeChild(enemy);
        if (isMended) ticker.remove(enemy.spin, enemy);
      });
    },
  ],
  [
    'an endless tween for each life of a pooled sprite',
    'growing',
    ({ stage, play }, isMended) => {
      const enemy = new Enemy();
      repeat(5, () => {
        stage.addChild(enemy);
        gsap.timeline({ repeat: -1 }).to(enemy, { alpha: 0 }); // planted
        play(100);
        stage.removeChild(enemy);
        if (isMended) gsap.killTweensOf(enemy);
      });
    },
  ],
  [
    'an endless tween of a counter for each level',
    'growing',
    ({ stage, play }, isMended) => {
      repeat(5, () => {
        const level = stage.addChild(new Container());
        const tween = gsap.globalTimeline.to({ time: 0 }, { time: 1, repeat: -1 }, 0).recent(); // planted
        play(100);
        level.destroy();
        if (isMended) (tween as gsap.core.Tween).kill();
      });
    },
  ],
]);

test('a callback that throws for a destroyed sprite is found at once, and the error goes on', () => {
  const { stage, ticker, play, audit } = startPixi();
  const enemy = stage.addChild(new Enemy());
  ticker.add(() => enemy.x); // planted
  enemy.destroy();
  expect(() => play(50)).toThrow(TypeError);
  expectOnly(audit, 'destroyed');
});

test('a line is found once, with the count of its mistakes and both remedies', () => {
  const { stage, events, audit } = startPixi();
  repeat(3, () => {
    const enemy = stage.addChild(new Enemy());
    events.on('score', enemy.ignore, enemy);
    enemy.destroy();
    events.emit('score');
  });
  expect(audit.findings).toEqual([
    {
      reason: 'destroyed',
      message: 'This listener for "score" ran for a destroyed Enemy.',
      remedy: expect.stringMatching(/source\.off\(.*With Knell, write bagFor\(object\)\.listen\(/),
      site: expect.stringMatching(/pixi\.slow\.test\.ts:\d+:\d+$/),
      count: 3,
    },
  ]);
});

test.each<[string, (game: ReturnType<typeof startPixi>) => void]>([
  [
    'a timeout that checks whether its sprite is destroyed',
    ({ stage, play }) => {
      const enemy = stage.addChild(new Enemy());
      setTimeout(() => enemy.destroyed || enemy.spin(), 100);
      setTimeout(() => enemy.ignore(), 100);
      enemy.destroy();
      play(500);
    },
  ],
  [
    'a timeout that destroys a sprite again',
    ({ stage, play }) => {
      const enemy = stage.addChild(new Enemy());
      setTimeout(() => {
        enemy.visible = false;
        enemy.destroy();
      }, 100);
      enemy.destroy();
      play(500);
    },
  ],
  [
    'a listener that cleans up when its owner is destroyed',
    ({ stage }) => {
      const parent = stage.addChild(new Enemy());
      parent.addChild(new Sprite()).once('destroyed', parent.hurt, parent);
      parent.destroy({ children: true });
    },
  ],
  [
    'a listener of the whole game that changes a later sprite in a list',
    ({ stage, events, play }) => {
      const enemies: Enemy[] = [];
      events.on('bomb', () => enemies.forEach((enemy) => enemy.hurt()));
      play(1000);
      enemies.push(stage.addChild(new Enemy()));
      enemies[0]!.destroy();
      events.emit('bomb');
    },
  ],
  [
    'a main loop that moves each destroyed sprite once more',
    ({ stage, ticker, play }) => {
      let enemies: Enemy[] = [];
      ticker.add(() => {
        for (const enemy of enemies) enemy.spin();
        enemies = enemies.filter((enemy) => !enemy.destroyed);
      });
      repeat(20, () => {
        repeat(12, () => enemies.push(stage.addChild(new Enemy())));
        for (const enemy of enemies) enemy.destroy();
        play(50);
      });
    },
  ],
  [
    'a main loop that also changes a sprite off stage',
    ({ stage, ticker, play }) => {
      const enemies = [stage.addChild(new Enemy()), stage.addChild(new Enemy())];
      ticker.add(() => enemies.forEach((enemy) => enemy.spin()));
      enemies[0]!.removeFromParent();
      play(6000);
    },
  ],
  [
    'a main loop that changes every sprite of a large pool',
    ({ stage, ticker, play }) => {
      const pool = Array.from({ length: 250 }, () => stage.addChild(new Enemy()));
      repeat(310, () => ticker.add(() => {}));
      ticker.add(() => pool.forEach((enemy) => enemy.spin()), undefined, 10);
      stage.removeChildren();
      play(4500);
    },
  ],
  [
    'an endless tween of a sprite that was moved, or was never on stage',
    ({ stage, play }) => {
      const [moved, mask] = [stage.addChild(new Enemy()), new Enemy()];
      gsap.to([moved, mask], { rotation: 1, repeat: -1, duration: 0.7 });
      stage.addChild(new Container()).addChild(moved);
      play(5000);
    },
  ],
  [
    "the engine's own ticker callback of an animation off stage",
    ({ stage, play }) => {
      const sprite = stage.addChild(new AnimatedSprite([Texture.EMPTY, Texture.WHITE]));
      Ticker.shared.autoStart = false;
      sprite.play();
      sprite.removeFromParent();
      repeat(100, (frame) => {
        Ticker.shared.update(frame * 50);
        play(50);
      });
      sprite.stop();
    },
  ],
  [
    'ticker callbacks that end themselves a frame after their sprites',
    ({ stage, ticker, play }) => {
      const enemies = Array.from({ length: 5 }, () => {
        const enemy = stage.addChild(new Enemy());
        const update = () => (enemy.destroyed ? ticker.remove(update) : enemy.spin());
        ticker.add(update);
        play(50);
        return enemy;
      });
      for (const enemy of enemies) enemy.destroy();
    },
  ],
  [
    'overlapping screen shakes that outlast the flashes that began with them',
    ({ stage, ticker, play }) => {
      repeat(40, () => {
        const flash = stage.addChild(new Sprite());
        let frames = 30;
        const shake = () => frames-- === 0 && ticker.remove(shake);
        ticker.add(shake);
        play(100);
        flash.destroy();
      });
    },
  ],
  [
    'a listener for each of 600 event names',
    ({ events }) => {
      repeat(600, (index) => events.on(`key ${index}`, () => {}));
    },
  ],
])('%s is no finding', (_, run) => {
  const game = startPixi();
  run(game);
  expect(game.audit.findings).toEqual([]);
});

test('a correct game with a pool, cached screens and a pause menu gives no finding', () => {
  const { stage, ticker, events, play, audit } = startPixi();

  class Bullet extends Sprite {
    constructor() {
      super();
      ticker.add(() => this.parent && this.x++);
      events.on('freeze', this.freeze, this);
    }

    freeze(): void {
      this.tint = 0x0000ff;
    }
  }

  class Screen extends Container {
    readonly title = this.addChild(new Sprite());
    readonly #onKey = () => this.title.x++;

    constructor() {
      super();
      window.addEventListener('resize', () => (this.x = window.innerWidth), untilTestEnds());
    }

    show(): void {
      stage.addChild(this);
      document.addEventListener('keydown', this.#onKey);
      gsap.to(this.title.scale, { x: 2, repeat: -1, yoyo: true });
    }

    hide(): void {
      stage.removeChild(this);
      document.removeEventListener('keydown', this.#onKey);
      gsap.killTweensOf(this.title.scale);
    }
  }

  const screens = new Map<string, Screen>();
  const pool: Bullet[] = [];
  function visit(name: string, during: () => void): void {
    const screen = screens.get(name) ?? new Screen();
    screens.set(name, screen);
    screen.show();
    during();
    resize();
    screen.hide();
  }

  for (const name of ['title', 'options', 'credits', 'map']) visit(name, () => play(300));
  repeat(10, (round) =>
    visit('game', () => {
      const level = stage.addChild(new Container());
      const bullets = Array.from({ length: 3 + 2 * round }, () =>
        level.addChild(pool.pop() ?? new Bullet()),
      );
      const spawner = setInterval(() => {
        const enemy = level.addChild(new Enemy());
        gsap.to(enemy, { alpha: 0, duration: 0.1, onComplete: () => enemy.destroy() });
      }, 200);
      play(500);
      visit('pause', () => play(round === 5 ? 4000 : 200));
      events.emit('freeze');
      clearInterval(spawner);
      for (const bullet of bullets) pool.push(level.removeChild(bullet));
      gsap.killTweensOf(level.children);
      level.destroy({ children: true });
    }),
  );
  play(5000);
  expect(audit.findings).toEqual([]);
});
