import type { Frame, Point } from './layout.js';

const FONT = '12px system-ui, sans-serif';
const LINE_HEIGHT = 13;
const CLEARANCE = 10;
/** A name that could be taken for that of another node is as bad as one that covers this many dots of links. */
const AMBIGUITY = 8;
const LONGEST_NAME = 20;
/** Beyond this many nodes, names would only be clutter. */
const MOST_NAMED_NODES = 250;
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
] as const;

interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** The middle of a name. */
export interface PlacedLabel extends Point {
  readonly text: string;
}

export function shortened(name: string, most: number = LONGEST_NAME): string {
  const letters = [...name];
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : name;
}

/** Puts each name on the side of its node where it covers no node or name, and the least of any link. One with no room gets none. */
export function placeLabels(
  names: readonly string[],
  points: readonly Point[],
  links: readonly (readonly [Point, Point])[],
  frame: Frame,
): (PlacedLabel | undefined)[] {
  const ruler = document.createElement('canvas').getContext('2d');
  if (ruler === null || names.length > MOST_NAMED_NODES) return [];
  ruler.font = FONT;
  const taken: Box[] = points.map(({ x, y }) => ({ x, y, width: 14, height: 14 }));
  const ink = links.flatMap(([a, b]) => dotsAlong(a, b));
  const isInside = ({ x, y, width, height }: Box): boolean =>
    Math.min(x, frame.width - x) >= width / 2 && Math.min(y, frame.height - y) >= height / 2;
  const nodesBeside = (box: Box, own: Point): number =>
    points.filter((other) => other !== own && overlap(box, { ...other, width: 30, height: 30 })).length;
  const placed: (PlacedLabel | undefined)[] = [];
  const crowd = ({ x, y }: Point): number =>
    points.filter((other) => Math.hypot(other.x - x, other.y - y) < 60).length;
  for (const [index, point] of [...points.entries()].sort(([, a], [, b]) => crowd(b) - crowd(a))) {
    const text = shortened(names[index] as string);
    const width = ruler.measureText(text).width + 2;
    const [best] = SIDES.map(([right, down]): Box => {
      const gap = right !== 0 && down !== 0 ? CLEARANCE - 2 : CLEARANCE;
      return {
        x: point.x + right * (gap + width / 2),
        y: point.y + down * (gap + LINE_HEIGHT / 2),
        width,
        height: LINE_HEIGHT,
      };
    })
      .filter((box) => isInside(box) && !taken.some((other) => overlap(box, other)))
      .map((box) => ({
        box,
        covered: ink.filter((dot) => overlap(box, dot)).length + AMBIGUITY * nodesBeside(box, point),
      }))
      .sort((a, b) => a.covered - b.covered);
    if (best !== undefined) taken.push(best.box);
    placed[index] = best && { x: best.box.x, y: best.box.y, text };
  }
  return placed;
}

function dotsAlong(a: Point, b: Point): Box[] {
  const count = Math.ceil(Math.hypot(b.x - a.x, b.y - a.y) / 6);
  return Array.from({ length: count }, (_, step) => ({
    x: a.x + ((b.x - a.x) * step) / count,
    y: a.y + ((b.y - a.y) * step) / count,
    width: 3,
    height: 3,
  }));
}

function overlap(a: Box, b: Box): boolean {
  return 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
}
