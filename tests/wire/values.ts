import type { CodecValue } from 'knell/codec';
import { z } from 'zod';

export class Point {
  readonly x: number;
  readonly y: number;
  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
  }
}

const anyNumber = z.custom<number>((value) => typeof value === 'number');
const pair = z.tuple([anyNumber, anyNumber]);

export const VALUES: CodecValue[] = [
  {
    type: Point,
    name: 'Point',
    encode: ({ x, y }: Point) => [x, y],
    decode: (data) => new Point(...pair.parse(data)),
  },
  {
    type: Map,
    name: 'Map',
    encode: (map: Map<unknown, unknown>) => [...map],
    decode: (entries: [unknown, unknown][]) => new Map(entries),
  },
  {
    type: Date,
    name: 'Date',
    encode: (date: Date) => date.getTime(),
    decode: (time: number) => new Date(time),
  },
];
