const LEVELS_A_DECADE = 90;

/** The numbers of two significant digits, in order: level 0 is 1.0, level 1 is 1.1, and level −1 is 0.99. */
function levelValue(level: number): number {
  const decade = Math.floor(level / LEVELS_A_DECADE);
  return Number(`${10 + level - LEVELS_A_DECADE * decade}e${decade - 1}`);
}

/** Counts positive numbers above each number of two significant digits, in bounded memory and at any scale. */
export class Distribution {
  /** By the lowest level that a number does not exceed. */
  private readonly counts = new Map<number, number>();

  add(value: number): void {
    const decade = Math.floor(Math.log10(value));
    // The slack keeps a value that is a level, but for rounding, from counting as above it.
    const level = LEVELS_A_DECADE * decade + Math.ceil(value / 10 ** (decade - 1) - 1e-9) - 10;
    this.counts.set(level, (this.counts.get(level) ?? 0) + 1);
  }

  /** How many lie above each level: from the last that all exceed to the first that none does. */
  exceedances(): { level: number; count: number }[] {
    const levels = [...this.counts.keys()], steps: { level: number; count: number }[] = [];
    for (let level = Math.max(...levels), count = 0, least = Math.min(...levels); level >= least - 1; level--) {
      steps.push({ level: levelValue(level), count });
      count += this.counts.get(level) ?? 0;
    }
    return steps.reverse();
  }
}
