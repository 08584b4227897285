import type { Target } from "./cells.ts";
import { type Columns, farRows, gather } from "./columns.ts";
import { massBelow, paperBandwidth, TAIL } from "./gaussian.ts";
import { Cloud, type Neighbours, thinned } from "./neighbours.ts";
import { Regression } from "./regression.ts";
import type { Timeline } from "./timeline.ts";

/** The points looked at for neighbours that serve one target, and for those that are kept to serve many. */
const LOOKS_ONCE = 1024;
const LOOKS_KEPT = 16_384;
const NEIGHBOURS_KEPT = 512;
/** In cells. It stands in for the zero width of a target that is an exact linear function of the input. */
const LEAST_WIDTH = 1e-9;

/** The probability that a row's target falls in the cell that it does; NaN if no other row can speak for it. */
export type CellProbability = (member: number) => number;

/**
 * The conditional of the kernel estimate of equations (10) to (12), among the rows of one kind. With the full
 * covariance in the kernel, each sample's weight depends on the input alone, and it votes for the linear prediction of
 * the target plus its own residual, blurred by the bandwidth times the residuals' spread.
 */
export class Conditional {
  private readonly cloud: Cloud;
  /** The row at each place in the cloud. */
  private readonly rows: Int32Array;
  private readonly far: Uint8Array;
  private readonly kept?: Map<number, Neighbours>;

  /** `members` are the rows of this kind, and `columns` their input. */
  constructor(members: Int32Array, columns: Columns, timeline: Timeline, reused: boolean) {
    const far = farRows(columns, members.length), { whitened } = new Regression(columns, far);
    this.cloud = new Cloud(whitened, gather(timeline.clock, members), timeline.windowTicks);
    this.rows = this.cloud.order.map((member) => members[member]);
    this.far = new Uint8Array(members.length);
    for (let place = 0; place < far.length; place++) this.far[place] = far[this.cloud.order[place]];
    if (reused) this.kept = new Map();
  }

  of({ cells, partner }: Target): CellProbability {
    const { rows, cloud } = this, later = new Int32Array(rows.length), skipped = this.far.slice();
    for (let place = 0; place < rows.length; place++) {
      later[place] = partner[rows[place]];
      if (later[place] < 0 || cells.far[later[place]]) skipped[place] = 1;
    }
    if (!skipped.includes(0)) return () => NaN;
    const regression = new Regression(cloud.columns, skipped), anyRow = later.map((row) => Math.max(row, 0));
    const residuals = cells.coordinates.map((column) => regression.residuals(gather(column, anyRow)));
    const bandwidth = paperBandwidth(cloud.columns.length + residuals.length, rows.length);
    const sharpness = residuals.map((rest) => 1 / Math.max(LEAST_WIDTH, bandwidth * regression.rootMeanSquare(rest)));
    for (let place = 0; place < rows.length; place++) if (later[place] < 0) residuals[0][place] = NaN;
    const floors = new Float64Array(residuals.length);
    return (member) => {
      const place = cloud.placeOf[member];
      for (let axis = 0; axis < floors.length; axis++) {
        const value = cells.coordinates[axis][later[place]];
        floors[axis] = residuals[axis][place] - (value - Math.floor(value));
      }
      return cellMass(this.neighbours(place, bandwidth), residuals, floors, sharpness);
    };
  }

  private neighbours(place: number, bandwidth: number): Neighbours {
    if (!this.kept) return this.cloud.around(place, bandwidth, LOOKS_ONCE);
    let found = this.kept.get(place);
    if (!found) this.kept.set(place, found = thinned(this.cloud.around(place, bandwidth, LOOKS_KEPT), NEIGHBOURS_KEPT));
    return found;
  }
}

/** The weighted mean of the neighbours' mass in the cell that begins at `floors`. A NaN residual has no target. */
function cellMass(
  { places, weights }: Neighbours,
  residuals: Columns,
  floors: Float64Array,
  sharpness: number[],
): number {
  const first = residuals[0], floor = floors[0], sharp = sharpness[0];
  let total = 0, inside = 0;
  for (let i = 0; i < places.length; i++) {
    const place = places[i], z = (floor - first[place]) * sharp;
    if (z !== z) continue;
    total += weights[i];
    if (z >= TAIL || z + sharp <= -TAIL) continue;
    let mass = massBelow(z + sharp) - massBelow(z);
    for (let axis = 1; axis < residuals.length; axis++) {
      const other = (floors[axis] - residuals[axis][place]) * sharpness[axis];
      mass *= massBelow(other + sharpness[axis]) - massBelow(other);
    }
    inside += weights[i] * mass;
  }
  return inside / total;
}
