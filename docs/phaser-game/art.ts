/** The game's textures, texts and buttons. Nothing here uses Knell. */
import type * as Phaser from 'phaser';

export const WIDTH = 600;
export const HEIGHT = 500;

/** A color, and the SVG path to fill with it. */
type Shape = [color: string, path: string];

const oval = (x: number, y: number, radiusX: number, radiusY = radiusX): string =>
  `M${x - radiusX} ${y}a${radiusX} ${radiusY} 0 1 0 0-.01z`;

const slime = (color: string, eyes: string): Shape[] => [
  ['#0003', oval(32, 52, 27, 8)],
  [color, 'M6 42C6 22 20 10 32 10S58 22 58 42Q58 54 32 54T6 42'],
  ['#fff8', oval(22, 22, 6, 4)],
  ['#1d2340', eyes],
];

const SPRITES: Record<string, Shape[]> = {
  slime: slime('#6cc9f5', oval(24, 36, 3, 5) + oval(40, 36, 3, 5)),
  'angry-slime': slime('#ff7a6b', 'M18 30l11 6-8 5zM46 30l-11 6 8 5zM26 45h12v3H26z'),
  'hurt-slime': slime('#ffffff', 'M19 35h10v3H19zM35 35h10v3H35z' + oval(32, 45, 3)),
  heart: [['#ff6b81', 'M32 46C8 30 24 12 32 26C40 12 56 30 32 46']],
  hero: [
    ['#0003', oval(30, 56, 20, 6)],
    ['#e04f5f', 'M18 32L8 54H34zM30 12Q26-2 12 6Q20 8 22 16z'],
    ['#ffd479', 'M18 34h22l2 21H16zM45 40h14v4H45zM50 44h4v7h-4z'],
    ['#e6edf5', oval(29, 24, 15) + 'M49 40V12l3-7 3 7v28z'],
    ['#1d2340', 'M24 21h19v6H24z'],
  ],
};

function meadow(): Shape[] {
  const shapes: Shape[] = [
    ['#3c7a4a', `M0 0H${WIDTH}V${HEIGHT}H0z`],
    ['#478a52', oval(WIDTH / 2, HEIGHT / 2 + 25, 270, 195)],
  ];
  for (let index = 1; index <= 70; index++) {
    const x = (index * index * 53 + index * 17) % WIDTH;
    const y = 80 + ((index * 97) % (HEIGHT - 85));
    if (index % 5 > 0) shapes.push(['#5ba363', `M${x} ${y}l-3-9 5 6 2-10 2 10 5-6-3 9z`]);
    else shapes.push(['#fff6dd', oval(x, y, 4)], ['#f5b942', oval(x, y, 2)]);
  }
  return [...shapes, ['#17301f', `M0 0H${WIDTH}V68H0z`]];
}

export function drawTextures(textures: Phaser.Textures.TextureManager): void {
  function draw(key: string, shapes: Shape[], width: number, height: number): void {
    const texture = textures.createCanvas(key, width, height)!;
    for (const [color, path] of shapes) {
      texture.context.fillStyle = color;
      texture.context.fill(new Path2D(path));
    }
    texture.refresh();
  }
  draw('meadow', meadow(), WIDTH, HEIGHT);
  for (const [key, shapes] of Object.entries(SPRITES)) draw(key, shapes, 64, 64);
}

type Container = Phaser.GameObjects.Container;
type Text = Phaser.GameObjects.Text;

export function addText(scene: Phaser.Scene, x: number, y: number, text: string, size = 26): Text {
  const style = { fontFamily: 'system-ui, sans-serif', fontStyle: 'bold', fontSize: size };
  return scene.add.text(x, y, text, style).setOrigin(0.5);
}

export function addButton(scene: Phaser.Scene, x: number, y: number, text: string): Container {
  const face = scene.add.graphics().fillStyle(0xffd479).fillRoundedRect(-66, -25, 132, 50, 16);
  const label = addText(scene, 0, 0, text, 24).setColor('#17301f');
  const button = scene.add.container(x, y, [face, label]).setSize(140, 68);
  return button.setInteractive({ useHandCursor: true });
}
