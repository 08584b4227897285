type Shuffled = { length: number; [index: number]: unknown };

/** A seeded source of random numbers. */
export interface Random {
  /** Uniform on [0, 1). */
  uniform(): number;
  /** Uniform on 0, 1, … count − 1. */
  integer(count: number): number;
  /** Gaussian with mean 0 and standard deviation 1. */
  normal(): number;
  exponential(mean: number): number;
  /** Shuffles in place, and returns the items. */
  shuffle<T extends Shuffled>(items: T): T;
}

/**
 * The stream that a seed and a list of labels name. Each piece of work takes its own labels, as in
 * `seededRandom(seed, "weights", horizon)`, so that no result depends on the order or the thread it is made in.
 * The generator is Doty-Humphrey's SFC32.
 */
export function seededRandom(seed: number, ...labels: readonly (string | number)[]): Random {
  const state = Int32Array.of(0x243f6a88, 0x13198a2e, 0x299f31d0, 1);
  const next = (): number => {
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return sum >>> 0;
  };
  const key = JSON.stringify([seed, ...labels]);
  for (let i = 0; i < key.length; i++) {
    state[2] ^= Math.imul(key.charCodeAt(i), 0x9e3779b1);
    next();
  }
  for (let i = 0; i < 16; i++) next();

  const uniform = (): number => next() / 2 ** 32;
  const integer = (count: number): number => Math.floor(uniform() * count);
  return {
    uniform,
    integer,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
    exponential: (mean) => -mean * Math.log(1 - uniform()),
    shuffle<T extends Shuffled>(items: T): T {
      for (let i = items.length - 1; i > 0; i--) {
        const j = integer(i + 1);
        const item = items[i];
        items[i] = items[j];
        items[j] = item;
      }
      return items;
    },
  };
}
