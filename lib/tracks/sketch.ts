import { type Dataset, segmentsOf } from "./dataset.ts";

/**
 * A small sample of a dataset's movements, by which any sizeable part of it is recognised however it is cut, renamed
 * or reordered: the lowest hashes of its short stretches of path (a bottom-k sketch).
 */
export type Sketch = readonly number[];

const SKETCH_SIZE = 256;
const STRETCH_TICKS = 20;
/** A match or two can be honest: a fall from the same spawn point, or a ride on the same lift. */
const LEAST_MATCHES = 4;

/** The sketch of a dataset. Stored banks hold sketches, so the hash must never change. */
export function sketchOf(data: Dataset): Sketch {
  const hashes = new Set<number>();
  let highest = Infinity;
  const lowest = (): number[] => [...hashes].sort((a, b) => a - b).slice(0, SKETCH_SIZE);
  forEachStretch(data, (hash) => {
    if (hash < highest && hashes.add(hash).size % (4 * SKETCH_SIZE) === 0) highest = lowest()[SKETCH_SIZE - 1];
  });
  return lowest();
}

/** Whether `data` holds part of the recording that the sketch was made from. */
export function overlaps(data: Dataset, sketch: Sketch): boolean {
  const unseen = new Set(sketch);
  forEachStretch(data, (hash) => unseen.delete(hash));
  return sketch.length > 0 && sketch.length - unseen.size >= Math.min(LEAST_MATCHES, sketch.length);
}

function forEachStretch(data: Dataset, visit: (hash: number) => void): void {
  const points = new Float32Array(6);
  const words = new Int32Array(points.buffer);
  for (const { position: [x, y], length } of segmentsOf(data)) {
    for (let i = STRETCH_TICKS; i < length; i++) {
      for (let point = 0; point < 3; point++) {
        points[2 * point] = x[i - point * STRETCH_TICKS / 2];
        points[2 * point + 1] = y[i - point * STRETCH_TICKS / 2];
      }
      // Standing still looks the same in every recording.
      if (words[0] === words[4] && words[1] === words[5]) continue;
      let high = 0, low = 0;
      for (let w = 0; w < 6; w++) {
        high = Math.imul(high ^ (high >>> 15) ^ words[w], 0x85ebca6b);
        low = Math.imul(low ^ (low >>> 13) ^ words[w], 0xc2b2ae35);
      }
      visit((high >>> 0) * 2 ** 16 + (low >>> 16));
    }
  }
}
