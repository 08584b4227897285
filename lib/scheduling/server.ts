import { InputError, messageOf, quote } from "../runtime/errors.ts";
import { type Forecast, FORECAST_COLUMNS, type ForecastColumn, type Policy } from "./policy.ts";
import { Ranking } from "./ranking.ts";
import type { Outlook, World } from "./world.ts";

/** What a server is told before its first frame. */
export interface ServerSettings extends Pick<Outlook, "delayFrames" | "leastPerceivableError"> {
  readonly entities: number;
  readonly frameSeconds: number;
}

/** A policy threw, or broke its contract. */
export class PolicyError extends InputError {}

/** Keeps what a policy needs to know, and asks it which entities to update. It never learns what arrived. */
export class Server {
  private readonly world: World;
  private readonly policy: Policy;
  private readonly frameSeconds: number;
  private readonly reads: ReadonlySet<ForecastColumn>;
  private readonly outlook: Outlook;
  private readonly forecast: Forecast;
  private readonly priority: Float64Array;
  private readonly ranking: Ranking;

  /** `eligible` marks the entities that may be chosen, and is the caller's to change. */
  constructor(world: World, policy: Policy, eligible: Uint8Array, settings: ServerSettings) {
    const { entities, frameSeconds, delayFrames, leastPerceivableError } = settings;
    const column = (): Float64Array => new Float64Array(entities);
    const distance = column(), inconsistency = column(), sentFrame = new Int32Array(entities);
    this.world = world;
    this.policy = policy;
    this.frameSeconds = frameSeconds;
    this.reads = new Set(policy.reads ?? FORECAST_COLUMNS);
    this.outlook = { delayFrames, leastPerceivableError, sentFrame, past: column(), distance, inconsistency };
    this.forecast = { ageSeconds: column(), speed: column(), distance, inconsistency, leastPerceivableError };
    for (const name of FORECAST_COLUMNS.filter((name) => !this.reads.has(name))) {
      Object.defineProperty(this.forecast, name, { get: () => refuseUnread(name) });
    }
    this.priority = column();
    this.ranking = new Ranking(this.priority, this.reads.has("distance") ? distance : column(), eligible);
  }

  /** Brings the forecast up to this frame. */
  predict(frame: number): void {
    const { world, outlook, forecast, reads } = this;
    if (reads.has("inconsistency")) world.predictInconsistencies(outlook);
    else if (reads.has("distance")) world.predictDistances(outlook);
    if (reads.has("speed")) world.speeds(forecast.speed);
    if (reads.has("ageSeconds")) fillAges(forecast.ageSeconds, outlook.sentFrame, frame, this.frameSeconds);
  }

  /** The entities to update now: at most `capacity` of them. The list is good until the next call. */
  choose(capacity: number): Int32Array {
    try {
      const returned: unknown = this.policy.prioritize(this.forecast, this.priority);
      if (returned !== undefined && returned !== this.priority) {
        throw new InputError("it returned a value. Write each entity's priority into the second argument.");
      }
      return this.ranking.order.subarray(0, this.ranking.choose(capacity));
    } catch (error) {
      throw new PolicyError(`The policy ${quote(this.policy.name)} failed: ${messageOf(error)}`, { cause: error });
    }
  }

  /** Records an update. */
  sent(entity: number, frame: number): void {
    this.outlook.sentFrame[entity] = frame;
    this.outlook.past[entity] = 0;
    this.priority[entity] = 0;
  }
}

function fillAges(ageSeconds: Float64Array, sentFrame: Int32Array, frame: number, frameSeconds: number): void {
  for (let i = 0; i < ageSeconds.length; i++) ageSeconds[i] = (frame - sentFrame[i]) * frameSeconds;
}

function refuseUnread(name: ForecastColumn): never {
  throw new InputError(`it uses ${name}, which is not among its reads. Add it there, or leave reads out.`);
}
