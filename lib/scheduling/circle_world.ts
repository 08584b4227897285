import type { Packet } from "../mechanisms/mechanism.ts";
import { wholeTicks } from "../runtime/numbers.ts";
import { type Random, seededRandom } from "../runtime/random.ts";
import type { Row } from "../runtime/table.ts";
import type { Circles, Range } from "./circles.ts";
import type { Outlook, World } from "./world.ts";

/**
 * Entities on circles under first-order dead reckoning. A full run has 288 million entity-frames, so this world works
 * on whole columns, and turns each position by a fixed rotation rather than asking for a sine. An update is kept as its
 * line: the position that it would give at frame 0, and the step that it makes each frame.
 */
export class CircleWorld implements World {
  readonly packetLength = 4;
  private frame = 0;
  private readonly circles: Circles;
  private readonly random: Random;
  private readonly radius: Float64Array;
  /** x, y and the radians turned in a frame, for each entity in turn; then that angle's cosine and sine. */
  private readonly state: Float64Array;
  private readonly rotation: Float64Array;
  private readonly sent: Float64Array;
  private readonly shown: Float64Array;

  constructor(circles: Circles, entities: number, seed: number) {
    this.circles = circles;
    this.random = seededRandom(seed, "circles");
    this.radius = Float64Array.from({ length: entities }, () => this.draw(circles.radii));
    this.state = new Float64Array(3 * entities);
    this.rotation = new Float64Array(2 * entities);
    this.sent = new Float64Array(4 * entities);
    this.shown = new Float64Array(4 * entities);
    this.radius.forEach((radius, i) => this.state[3 * i] = radius);
    this.drawSpeeds();
  }

  advance(frame: number): void {
    this.frame = frame;
    if (frame === 0) return;
    this.turn();
    const { redrawSeconds, frameSeconds } = this.circles;
    if (redrawSeconds > 0 && frame % Math.max(1, wholeTicks(redrawSeconds, frameSeconds)) === 0) this.drawSpeeds();
  }

  send(entity: number, out: Packet): void {
    const { state, sent, frame } = this, x = state[3 * entity], y = state[3 * entity + 1], turn = state[3 * entity + 2];
    out[0] = sent[4 * entity] = x + y * turn * frame;
    out[1] = sent[4 * entity + 1] = y - x * turn * frame;
    out[2] = sent[4 * entity + 2] = -y * turn;
    out[3] = sent[4 * entity + 3] = x * turn;
  }

  show(entity: number, packet: Packet): void {
    for (let field = 0; field < 4; field++) this.shown[4 * entity + field] = packet[field];
  }

  speeds(out: Float64Array): void {
    const { radius, state } = this, rateHz = 1 / this.circles.frameSeconds;
    for (let i = 0; i < out.length; i++) out[i] = radius[i] * state[3 * i + 2] * rateHz;
  }

  predictDistances({ delayFrames, distance }: Outlook): void {
    const { state, sent } = this, then = this.frame + delayFrames;
    for (let i = 0, s = 0, p = 0; i < distance.length; i++, s += 3, p += 4) {
      const x = state[s], y = state[s + 1], turn = state[s + 2] * delayFrames;
      const dx = sent[p] + sent[p + 2] * then - x + y * turn, dy = sent[p + 1] + sent[p + 3] * then - y - x * turn;
      distance[i] = Math.sqrt(dx * dx + dy * dy);
    }
  }

  predictInconsistencies(outlook: Outlook): void {
    const { delayFrames, leastPerceivableError, sentFrame, past, distance, inconsistency } = outlook;
    const { state, sent, frame } = this, { frameSeconds } = this.circles;
    const unseenSquare = (1 - 1e-9) * leastPerceivableError ** 2;
    for (let i = 0, s = 0, p = 0; i < distance.length; i++, s += 3, p += 4) {
      const x = state[s], y = state[s + 1], turn = state[s + 2], stepX = sent[p + 2], stepY = sent[p + 3];
      const driftX = stepX + y * turn, driftY = stepY - x * turn, arrival = sentFrame[i] + delayFrames - frame;
      let dx = sent[p] + stepX * frame - x, dy = sent[p + 1] + stepY * frame - y, sum = past[i];
      const lastX = dx + driftX * delayFrames, lastY = dy + driftY * delayFrames;
      const lastSquare = lastX * lastX + lastY * lastY, square = dx * dx + dy * dy;
      distance[i] = Math.sqrt(lastSquare);
      // The distance between two lines is convex in time: if it is unseen at both ends, it is unseen between them.
      if (lastSquare >= unseenSquare || square >= unseenSquare) {
        const present = Math.sqrt(square);
        past[i] = sum += present * (+(present >= leastPerceivableError) & +(arrival < 0));
        for (let ahead = 1; ahead <= delayFrames; ahead++) {
          dx += driftX;
          dy += driftY;
          const error = Math.sqrt(dx * dx + dy * dy);
          sum += error * (+(error >= leastPerceivableError) & +(arrival < ahead));
        }
      }
      inconsistency[i] = frameSeconds * sum;
    }
  }

  errors(out: Float64Array): void {
    const { state, shown, frame } = this;
    for (let i = 0, s = 0, p = 0; i < out.length; i++, s += 3, p += 4) {
      const dx = shown[p] + shown[p + 2] * frame - state[s], dy = shown[p + 1] + shown[p + 3] * frame - state[s + 1];
      out[i] = Math.sqrt(dx * dx + dy * dy);
    }
  }

  describe(entity: number): Row {
    const { speed, redrawSeconds, frameSeconds } = this.circles, steady = speed !== undefined || redrawSeconds === 0;
    return { radius: this.radius[entity], angular_speed: steady ? this.state[3 * entity + 2] / frameSeconds : null };
  }

  private turn(): void {
    const { state, rotation } = this;
    for (let s = 0, r = 0; r < rotation.length; s += 3, r += 2) {
      const x = state[s], y = state[s + 1], cos = rotation[r], sin = rotation[r + 1];
      state[s] = x * cos - y * sin;
      state[s + 1] = x * sin + y * cos;
    }
  }

  private drawSpeeds(): void {
    const { speed, angularSpeeds, frameSeconds } = this.circles;
    this.radius.forEach((radius, i) => {
      const turn = frameSeconds * (angularSpeeds ? this.draw(angularSpeeds) : speed! / radius);
      this.state[3 * i + 2] = turn;
      this.rotation[2 * i] = Math.cos(turn);
      this.rotation[2 * i + 1] = Math.sin(turn);
    });
  }

  private draw([least, greatest]: Range): number {
    return least + (greatest - least) * this.random.uniform();
  }
}
