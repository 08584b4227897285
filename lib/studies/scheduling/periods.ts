import { checkOptionNames, pickOptions } from "../../runtime/checks.ts";
import { provenanceOf, resultTable, rowsOf, type Table } from "../../runtime/table.ts";
import { circles } from "../../scheduling/circles.ts";
import { type OptimalPeriodOptions, optimalPeriods } from "../../scheduling/optimal_periods.ts";
import { planSchedule, type ScheduleOptions } from "../../scheduling/options.ts";
import { scheduleOnWorkers } from "./on_workers.ts";

const SHARED = ["entities", "durationSeconds", "leastPerceivableError", "seed"] as const;

/** The size of the world in which periods are compared. The defaults are those of `schedule`. */
export interface PeriodStudyOptions extends Pick<ScheduleOptions, typeof SHARED[number]> {
  readonly capacity?: number;
  readonly latencyMs?: number;
  readonly workers?: number;
}

/** What each policy aims at. */
const AIMS: Readonly<Record<string, Partial<OptimalPeriodOptions>>> = {
  "total-ts": {},
  "2norm-ts": { impact: (x) => x * x, slope: (x) => 2 * x },
  "max-ts": { objective: "max" },
};

interface EntityRow {
  readonly policy: string;
  readonly entity: number;
  readonly radius: number;
  readonly angular_speed: number;
  readonly period_seconds: number | null;
}

/**
 * The periods that TotalTS, 2NormTS and MaxTS settle on, beside those of Theorems 2 and 3. The world is the paper's,
 * but with speeds that never change, as the theorems assume. A row has the `policy`, an `entity` with its centripetal
 * `acceleration`, its `period_seconds` and its `optimal_period_seconds`.
 *
 * ```ts
 * import { periodStudy } from "reckonlab";
 *
 * (await periodStudy({ entities: 200, durationSeconds: 120, workers: 1 })).print(5);
 * ```
 */
export async function periodStudy(options: PeriodStudyOptions = {}): Promise<Table> {
  checkOptionNames("periodStudy", options, [...SHARED, "capacity", "latencyMs", "workers"]);
  const world = circles({ redrawSeconds: 0 }), { capacity, latencyMs = 100 } = options;
  const scheduling: ScheduleOptions = {
    ...pickOptions(options, SHARED),
    policies: Object.keys(AIMS),
    capacities: capacity === undefined ? undefined : [capacity],
    latenciesMs: [latencyMs],
    rows: "entities",
  };
  const { capacities, frameSeconds, leastPerceivableError } = planSchedule(world, scheduling);
  const achieved = await scheduleOnWorkers(world, scheduling, options.workers), all = rowsOf<EntityRow>(achieved);
  const rows = Object.entries(AIMS).flatMap(([policy, aim]) => {
    const own = all.filter((row) => row.policy === policy);
    const network = { capacity: capacities[0], frameSeconds, latencyMs, leastPerceivableError };
    const optimal = optimalPeriods(own.map(growthOnCircle), { ...network, ...aim }).array("period_seconds");
    return own.map(({ entity, radius, angular_speed, period_seconds }, index) => ({
      policy,
      entity,
      acceleration: radius * angular_speed ** 2,
      period_seconds,
      optimal_period_seconds: optimal[index],
    }));
  });
  return resultTable(rows, provenanceOf(achieved));
}

/** δ(t) under first-order dead reckoning: the distance from the tangent's point to the circle's. */
function growthOnCircle({ radius, angular_speed }: EntityRow): (seconds: number) => number {
  return (seconds) => {
    const angle = angular_speed * seconds;
    return radius * Math.sqrt((1 - Math.cos(angle)) ** 2 + (angle - Math.sin(angle)) ** 2);
  };
}
