// @vitest-environment happy-dom
import { gsap } from 'gsap';
import { EventDispatcher, Group, Mesh, Scene } from 'three';
import { expect, test, vi } from 'vitest';
import { afterTest, player, repeat, startAudit, testMistakes, untilTestEnds } from './set-up.js';

function startThree() {
  const scene = new Scene();
  const controls = new EventDispatcher<{ change: object }>();
  const others = [...(Reflect.get(gsap.ticker, '_listeners') as gsap.TickerCallback[])];
  afterTest.push(() => Reflect.get(gsap.ticker, '_listeners').splice(others.length));
  return { scene, controls, audit: startAudit(scene), play: player(() => gsap.ticker.tick()) };
}

function addMesh(parent: Scene | Group): Mesh {
  const mesh = new Mesh();
  parent.add(mesh);
  return mesh;
}

function destroy(mesh: Mesh | Group): void {
  mesh.removeFromParent();
  mesh.dispose();
}

testMistakes(startThree, [
  [
    'a tween on the position of a disposed mesh',
    'destroyed',
    ({ scene, play }, isMended) => {
      const mesh = addMesh(scene);
      gsap.to(mesh.position, { x: 5, duration: 1 }); // planted
      play(100);
      if (isMended) gsap.killTweensOf(mesh.position);
      destroy(mesh);
      play(500);
    },
  ],
  [
    'a listener of an emitter that changes a disposed mesh',
    'destroyed',
    ({ scene, controls }, isMended) => {
      const mesh = addMesh(scene);
      const follow = () => mesh.position.setX(3);
      controls.addEventListener('change', follow); // planted
      destroy(mesh);
      if (isMended) controls.removeEventListener('change', follow);
      controls.dispatchEvent({ type: 'change' });
    },
  ],
  [
    'a timeout that shows a disposed mesh',
    'destroyed',
    ({ scene, play }, isMended) => {
      const mesh = isMended ? addMesh(scene) : new Mesh();
      const id = setTimeout(() => (mesh.visible = true), 100); // planted
      destroy(mesh);
      if (isMended) clearTimeout(id);
      play(500);
    },
  ],
  [
    "a callback on GSAP's ticker for a mesh that was removed",
    'off stage',
    ({ scene, play }, isMended) => {
      const mesh = addMesh(scene);
      const spin = () => void (mesh.rotation.y += 0.1);
      gsap.ticker.add(spin); // planted
      scene.remove(mesh);
      if (isMended) gsap.ticker.remove(spin);
      play(5000);
    },
  ],
  [
    'an endless tween of a mesh that was removed',
    'off stage',
    ({ scene, play }, isMended) => {
      const mesh = addMesh(scene);
      const tween = gsap.from(mesh.rotation, { y: 6, repeat: -1, duration: 0.7 }); // planted
      scene.clear();
      if (isMended) tween.kill();
      play(5000);
    },
  ],
  [
    'an endless tween for each life of a pooled mesh',
    'growing',
    ({ scene, play }, isMended) => {
      const mesh = new Mesh();
      repeat(5, () => {
        scene.add(mesh);
        gsap.to(mesh.scale, { x: 2, repeat: -1, overwrite: isMended }); // planted
        play(100);
        scene.remove(mesh);
      });
    },
  ],
  [
    'a listener on window for each level',
    'growing',
    ({ scene, play }, isMended) => {
      repeat(5, () => {
        const level = addMesh(scene);
        const onKey = () => {};
        addEventListener('keydown', onKey, untilTestEnds()); // planted
        play(100);
        destroy(level);
        if (isMended) removeEventListener('keydown', onKey);
      });
    },
  ],
]);

test('a disposed mesh that is in a scene, or returns to one, is still in use', () => {
  const { scene, play, audit } = startThree();
  const [stayed, returned] = [addMesh(scene), addMesh(scene)];
  stayed.dispose();
  destroy(returned);
  play(300);
  scene.add(returned);
  destroy(returned);
  scene.add(returned);
  gsap.ticker.add(() => [stayed, returned].forEach((mesh) => mesh.position.x++));
  play(1000);
  expect(audit.findings).toEqual([]);
  expect(Object.getPrototypeOf(returned)).toBe(Mesh.prototype);
});

test('an emitter still adds a listener once, finds it and removes it', () => {
  const { controls } = startThree();
  const listener = vi.fn();
  repeat(2, () => controls.addEventListener('change', listener));
  controls.dispatchEvent({ type: 'change' });
  expect(listener.mock.contexts).toEqual([controls]);
  expect(controls.hasEventListener('change', listener)).toBe(true);
  controls.removeEventListener('change', listener);
  expect(controls.hasEventListener('change', listener)).toBe(false);
});

test("GSAP's ticker still returns the callback, and removes it after the audit has ended", () => {
  const { audit, play } = startThree();
  const callback = vi.fn();
  gsap.ticker.add(callback);
  expect(gsap.ticker.add(callback)).toBe(callback);
  play(50);
  audit.dispose();
  gsap.ticker.remove(callback);
  play(50);
  expect(callback).toHaveBeenCalledOnce();
});

test('a correct game with a pool, a cached screen and a pause menu gives no finding', () => {
  const { scene, controls, play, audit } = startThree();
  const [screen, menu] = [new Group(), new Group()];
  const pool: Mesh[] = [];
  const bob = gsap.to(addMesh(menu).position, { y: 1, repeat: -1, paused: true });

  function createBullet(): Mesh {
    const bullet = new Mesh();
    controls.addEventListener('change', () => bullet.rotateY(0.1));
    gsap.ticker.add(() => void (bullet.parent && bullet.position.x++));
    return bullet;
  }

  repeat(10, (round) => {
    const onKey = () => screen.position.x++;
    scene.add(screen);
    window.addEventListener('keydown', onKey);
    const bullets = Array.from({ length: 2 + round }, () => pool.pop() ?? createBullet());
    screen.add(...bullets);
    const enemy = addMesh(screen);
    gsap.to(enemy.scale, { x: 0, duration: 0.2, onComplete: () => destroy(enemy) });
    play(500);
    scene.add(menu);
    bob.play();
    play(200);
    scene.remove(menu);
    bob.pause();
    controls.dispatchEvent({ type: 'change' });
    screen.remove(...bullets);
    pool.push(...bullets);
    scene.remove(screen);
    window.removeEventListener('keydown', onKey);
    play(round === 5 ? 5000 : 100);
  });
  expect(audit.findings).toEqual([]);
});
