import { bearsOn } from "../mechanisms/fields.ts";
import type { Mechanism } from "../mechanisms/mechanism.ts";
import { play } from "../replay/play.ts";
import { notFinite } from "../replay/transmitter.ts";
import type { Trigger } from "../replay/trigger.ts";
import { InputError, messageOf, quote } from "../runtime/errors.ts";
import { axisIndices } from "../tracks/axes.ts";
import { type Dataset, sampleCount, segmentsOf } from "../tracks/dataset.ts";
import { type Columns, labelRows } from "./columns.ts";
import type { Input } from "./estimator.ts";

/** The series u(k) of equation (13): the packet that would be sent at each tick, a column for each field. */
export function hypotheticalPackets(data: Dataset, mechanism: Mechanism, trigger: Trigger): Columns {
  const length = sampleCount(segmentsOf(data)), columns = mechanism.fields.map(() => new Float64Array(length));
  const unsent = new Float64Array(columns.length);
  let row = 0;
  for (const track of data.tracks) {
    for (const segment of track.segments) {
      play(track, segment, mechanism, trigger, {
        tick(transmitter, sent, past) {
          if (!sent) transmitter.encode(past, unsent);
          const packet = sent ? transmitter.packet : unsent;
          for (let field = 0; field < columns.length; field++) columns[field][row] = packet[field];
          row++;
        },
      });
    }
  }
  return columns;
}

/** The part of each packet that extrapolation along `axes` reads. */
export function packetInput({ fields }: Mechanism, packets: Columns, axes: string): Input {
  const read = (discrete: boolean): Columns =>
    packets.filter((_, i) => bearsOn(fields[i], axes) && !!fields[i].discrete === discrete);
  return { columns: read(false), kinds: labelRows(read(true), packets[0].length), reused: true };
}

/** The modelled path of equation (15): where each packet puts the entity `seconds` later. */
export function extrapolations(mechanism: Mechanism, packets: Columns, seconds: number, axes: string): Columns {
  const { length } = packets[0], indices = axisIndices(axes), path = indices.map(() => new Float64Array(length));
  const packet = new Float64Array(packets.length), position = new Float64Array(3).fill(NaN);
  try {
    for (let row = 0; row < length; row++) {
      for (let field = 0; field < packet.length; field++) packet[field] = packets[field][row];
      mechanism.extrapolate(packet, seconds, position);
      for (let i = 0; i < indices.length; i++) {
        const value = path[i][row] = position[indices[i]];
        if (!Number.isFinite(value)) throw notFinite(`the ${axes[i]} that it extrapolates`, value);
      }
    }
  } catch (error) {
    const when = `${Number(seconds.toPrecision(6))} s after the packet ${quote([...packet])}`;
    throw new InputError(`The mechanism ${quote(mechanism.name)} failed ${when}: ${messageOf(error)}`, {
      cause: error,
    });
  }
  return path;
}

/** The true position along each of `axes`, in rows. */
export function positionsOf(data: Dataset, axes: string): Columns {
  const segments = segmentsOf(data);
  return axisIndices(axes).map((axis) => {
    const column = new Float64Array(sampleCount(segments));
    segments.reduce((row, { position, length }) => (column.set(position[axis], row), row + length), 0);
    return column;
  });
}
