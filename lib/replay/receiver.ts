import type { Mechanism, Packet, Vector } from "../mechanisms/mechanism.ts";

/** The remote host's side of one segment: it shows the newest packet that has arrived. */
export class Receiver {
  /** The position shown. */
  readonly shown: Vector = new Float64Array(3);
  /** Ticks since the packet shown was sent. */
  ageTicks = 0;
  private current?: { sentTick: number; packet: Packet };
  private readonly inFlight: { sentTick: number; packet: Packet }[] = [];

  constructor(
    private readonly mechanism: Mechanism,
    private readonly tickSeconds: number,
    private readonly latencyTicks: number,
  ) {}

  /** A segment's first packet is there from the start. */
  post(packet: Packet, sentTick: number): void {
    const posted = { sentTick, packet: packet.slice() };
    if (this.current) this.inFlight.push(posted);
    else this.current = posted;
  }

  show(tick: number): Vector {
    while (this.inFlight.length > 0 && this.inFlight[0].sentTick + this.latencyTicks <= tick) {
      this.current = this.inFlight.shift();
    }
    this.ageTicks = tick - this.current!.sentTick;
    this.mechanism.extrapolate(this.current!.packet, this.ageTicks * this.tickSeconds, this.shown);
    return this.shown;
  }
}
