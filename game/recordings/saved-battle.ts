/** A battle as a file: its settings, and the `Input` between its ticks. Players keep these files. */
import { EventBus, Tick } from 'knell';
import { Codec } from 'knell/codec';
import { Playback, type Recording, startRecording } from 'knell/recording';
import * as z from 'zod/mini';
import { startBattle } from '../simulation/battle.js';
import { Died, Strike, Surveyed } from '../simulation/events.js';
import { Cast, Choose, Steer } from '../simulation/player/input.js';
import { Scored } from '../simulation/player/state-events.js';
import { UPGRADES } from '../simulation/player/upgrades.js';
import { parseSetting, type Settings, STEP_MS } from '../simulation/settings.js';
import { World } from '../simulation/world/world.js';

/** Raise it with any change to how a battle goes. Older files are then refused, and not misplayed. */
export const RULES_VERSION = 1;

const coordinate = z.number('not a number').check(z.gte(-1e6, 'too low'), z.lte(1e6, 'too high'));
const point = z.object({ x: coordinate, y: coordinate }, 'not a point');

const codec = new Codec({
  version: RULES_VERSION,
  events: [
    // Most of a file is steering, so that travels as a bare pair.
    {
      type: Steer,
      schema: z.tuple([coordinate, coordinate], 'not a pair'),
      encode: ({ direction: { x, y } }: Steer) => [x, y],
      decode: ([x, y]: [number, number]) => new Steer({ direction: { x, y } }),
    },
    {
      type: Cast,
      schema: z.object({
        spell: z.enum(['fireball', 'freeze'], 'no such spell'),
        aim: z.optional(point),
      }),
    },
    {
      type: Choose,
      schema: z.object({ upgrade: z.enum(Object.keys(UPGRADES), 'no such upgrade') }),
    },
  ],
});
const checkedEvents = [Surveyed, Strike, Died, Scored];

/** Records the battle that has just been started on the bus. */
export function recordBattle(
  bus: EventBus,
  { seed, characters }: Settings,
  onError?: (error: Error) => void,
): Recording {
  return startRecording(bus, { codec, check: checkedEvents, meta: { seed, characters }, onError });
}

/** Refuses, before it is read into memory, a file that is larger than any recording. */
export function assertFileSize(bytes: number): void {
  if (bytes > 64e6) throw new RangeError('It is over 64 MB, the limit.');
}

function parseSettings(meta: unknown): Settings {
  function read(name: keyof Settings): number {
    const value = (meta as Partial<Record<string, unknown>> | null | undefined)?.[name];
    try {
      return parseSetting(name, typeof value === 'number' ? String(value) : '');
    } catch (cause) {
      throw new Error(`This recording's "meta" is no battle: ${(cause as Error).message}`, {
        cause,
      });
    }
  }
  return { seed: read('seed'), characters: read('characters') };
}

/** A file that is known to be playable to its end. */
export class SavedBattle {
  readonly file: string | ArrayBuffer | Uint8Array<ArrayBuffer>;
  readonly settings: Settings;
  readonly ticks: number;
  /** Words for the player, if it is cut short. */
  readonly incomplete: string | undefined;

  /** Throws an error that says what is wrong with the file. */
  constructor(file: SavedBattle['file']) {
    const playback = new Playback(file, { codec, check: checkedEvents });
    this.file = file;
    this.settings = parseSettings(playback.meta);
    this.ticks = playback.ticks;
    this.incomplete = playback.incomplete;
    // Input meets its schema only as it is played. With no battle on the bus, that takes a moment.
    const bus = new EventBus();
    bus.on(Tick, ({ deltaMs }) => {
      if (deltaMs === STEP_MS) return;
      throw new Error(`Tick ${playback.position} of this recording is not a sixtieth of a second.`);
    });
    while (playback.step(bus));
  }

  /** For a bus on which a battle with its `settings` has just been started. It checks nothing. */
  createPlayback(): Playback {
    return new Playback(this.file, { codec });
  }

  /** Starts the battle with no picture, and gives a playback that checks it. */
  startHeadless(): { world: World; playback: Playback } {
    const world = new World(new EventBus(), this.settings);
    startBattle(world, this.settings);
    return { world, playback: new Playback(this.file, { codec, check: checkedEvents }) };
  }
}
