/** The shapes and texts of the tutorial's game. Nothing here uses Knell. */
import { Container, Graphics, Rectangle, Text, type TextStyleOptions } from 'pixi.js';

const WIDTH = 480;
const HEIGHT = 400;
const DARK = 0x141230;
const GOLD = 0xffd479;

/** The options for `app.init`. */
export const CANVAS = {
  width: WIDTH,
  height: HEIGHT,
  antialias: true,
  autoDensity: true,
  resolution: devicePixelRatio,
};

/** The height at which a ghost reaches the roofs. */
export const GROUND_Y = 325;

function font(fontSize: number, fill = 0xffffff): TextStyleOptions {
  return { fontFamily: 'system-ui, sans-serif', fontWeight: 'bold', fontSize, fill };
}

/** Draws the night sky, the hills and the houses. */
export function village(): Graphics {
  const picture = new Graphics();
  for (let y = 0; y < HEIGHT; y += 8) {
    picture.rect(0, y, WIDTH, 9).fill({ r: 22 + y / 5, g: 20 + y / 9, b: 62 + y / 5 });
  }
  for (let star = 1; star <= 40; star++) {
    picture.circle((star * star * 37) % WIDTH, (star * 71) % 270, 0.6 + (star % 3) * 0.3);
  }
  picture.fill({ color: 0xffffff, alpha: 0.6 });
  picture.moveTo(380, 120).arc(380, 150, 30, -Math.PI / 2, Math.PI / 2);
  picture.bezierCurveTo(402, 168, 402, 132, 380, 120).fill(0xc9b98f);
  picture.ellipse(90, 400, 220, 95).ellipse(420, 400, 200, 75).fill(0x2b2458);

  for (const [index, x] of [30, 92, 158, 318, 386, 448].entries()) {
    const y = 356 + (index % 3) * 6;
    picture.rect(x - 20, y, 40, 44).poly([x - 27, y + 1, x, y - 22, x + 27, y + 1]);
    picture.fill(DARK);
    picture.roundRect(x - 5, y + 9, 10, 12, 2).fill(GOLD);
  }
  picture.rect(218, 325, 44, 75).poly([210, 326, 240, 282, 270, 326]).fill(DARK);
  picture.circle(240, 343, 8).poly([232, 343, 248, 343, 252, 356, 228, 356]).circle(240, 357, 3);
  picture.fill(GOLD);
  return picture.rect(0, 390, WIDTH, 10).fill(DARK);
}

/** Draws a ghost. Its glow makes it large enough to tap with a finger. */
export function ghost(): Graphics {
  const body = new Graphics({ cursor: 'pointer' });
  body.circle(0, 0, 40).fill({ color: 0xbfe9ff, alpha: 0.07 });
  body.moveTo(-24, 24).lineTo(-24, -4).arc(0, -4, 24, Math.PI, 0).lineTo(24, 24);
  for (const x of [16, 0, -16]) body.quadraticCurveTo(x, 36, x - 8, 24);
  body.closePath().fill(0xf1f7ff);
  body.ellipse(-9, -5, 3.5, 5.5).ellipse(9, -5, 3.5, 5.5).ellipse(0, 9, 3.5, 4.5).fill(DARK);
  return body.circle(-16, 4, 3.5).circle(16, 4, 3.5).fill(0xffc2d4);
}

/** Draws a health bar. Scale `fill` horizontally to show the remaining health. */
export function healthBar(): { bar: Container; fill: Graphics } {
  const bar = new Container({ x: -21, y: -44 });
  bar.addChild(new Graphics().roundRect(-2, -2, 46, 9, 4).fill(DARK));
  const fill = bar.addChild(new Graphics().roundRect(0, 0, 42, 5, 2).fill(0x7bf1a8));
  return { bar, fill };
}

/** Draws three small stars in a circle. */
export function sparkles(): Graphics {
  return new Graphics().star(36, 0, 4, 5).star(-18, 31, 4, 4).star(-18, -31, 4, 3).fill(GOLD);
}

/** Creates a text in the top left corner. */
export function label(text: string): Text {
  return new Text({ text, x: 18, y: 18, zIndex: 1, style: font(22) });
}

/** Creates a text that can be tapped, with its center at `x` and `y`. */
export function button(text: string, x: number, y: number): Text {
  return new Text({
    text,
    x,
    y,
    anchor: 0.5,
    zIndex: 1,
    style: font(22, GOLD),
    eventMode: 'static',
    cursor: 'pointer',
    hitArea: new Rectangle(-70, -30, 140, 60),
  });
}

/** Draws a panel that darkens the game, with room for one button. */
export function gameOver(): Container {
  const panel = new Graphics().rect(0, 0, WIDTH, HEIGHT).fill({ color: DARK, alpha: 0.7 });
  panel.roundRect(160, 206, 160, 48, 24).fill(DARK).stroke({ color: GOLD, width: 2 });
  const title = new Text({ text: 'A ghost landed!', x: 240, y: 155, anchor: 0.5, style: font(34) });
  return new Container({ children: [panel, title] });
}
