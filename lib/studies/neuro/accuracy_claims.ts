import { mean } from "simple-statistics";
import type { Bank } from "../../mechanisms/neuro/bank.ts";
import type { FeatureExtractor } from "../../mechanisms/neuro/features.ts";
import { forEachPrediction } from "../../mechanisms/neuro/scores.ts";
import { bootstrap, type Estimate } from "../../metrics/interval.ts";
import type { Dataset } from "../../tracks/dataset.ts";
import type { Claim } from "../claim.ts";

/** Far longer than a horizon, so that the pieces of the bootstrap are nearly independent. */
const PIECE_SECONDS = 10;

/** Over one piece, for one network and component: the count, Σ target, Σ target² and Σ error². */
type Sums = [number, number, number, number];

/** The claims about how well the networks predict, on data that they never saw. */
export function accuracyClaims(heldOut: Dataset, bank: Bank, seed: number, features?: FeatureExtractor): Claim[] {
  const horizons = [1, bank.settings.horizon], pieces: Sums[][][] = [];
  const pieceTicks = Math.ceil(PIECE_SECONDS / heldOut.tickSeconds);
  forEachPrediction(bank, heldOut, features, ({ velocities }, { velocity }, tick) => {
    if ((tick - bank.settings.history) % pieceTicks === 0) {
      pieces.push(horizons.map(() => [[0, 0, 0, 0], [0, 0, 0, 0]]));
    }
    for (const [network, ahead] of horizons.entries()) {
      for (const [axis, sums] of pieces.at(-1)![network].entries()) {
        const later = velocity[axis][tick + ahead], target = later - velocity[axis][tick];
        sums[0]++;
        sums[1] += target;
        sums[2] += target ** 2;
        sums[3] += (velocities[3 * ahead + axis] - later) ** 2;
      }
    }
  });
  /** The first or last network's score, as the mean over x and y. */
  const score = (network: number, draws: Float64Array, of: (sums: number[]) => number): number =>
    mean(
      [0, 1].map((axis) =>
        of([0, 1, 2, 3].map((term) => pieces.reduce((sum, piece, i) => sum + draws[i] * piece[network][axis][term], 0)))
      ),
    );
  const r2 = ([count, sum, squares, errors]: number[]): number => 1 - errors / (squares - sum * sum / count);
  const mse = ([count, , , errors]: number[]): number => errors / count;
  const estimate = (statistic: (draws: Float64Array) => number): Estimate => bootstrap(pieces.length, statistic, seed);
  // The paper's values are means over its users, from the test columns of Table V (2007) and Table 2 (2006).
  return [{
    paper: "McCoy 2007",
    claim: "The networks predict changes of velocity in data that they never saw",
    measure: "r² at the longest horizon",
    paperValue: 0.26,
    estimate: estimate((draws) => score(1, draws, r2)),
    holds: { above: 0 },
  }, {
    paper: "McCoy 2007",
    claim: "r² falls as the horizon grows",
    measure: "r² at the shortest horizon less that at the longest",
    paperValue: 0.25,
    estimate: estimate((draws) => score(0, draws, r2) - score(1, draws, r2)),
    holds: { above: 0 },
  }, {
    paper: "McCoy 2006",
    claim: "The networks' error grows with the horizon",
    measure: "MSE at the longest horizon over that at the shortest",
    paperValue: 45.5,
    estimate: estimate((draws) => score(1, draws, mse) / score(0, draws, mse)),
    holds: { above: 1 },
  }];
}
