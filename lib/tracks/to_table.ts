import { type Cell, columnTable, type Table } from "../runtime/table.ts";
import { checkDataset, type Dataset, sampleCount, segmentsOf } from "./dataset.ts";
import { provenanceFor } from "./fingerprint.ts";

/** A dataset as a tidy table with one row a sample: entity, session, segment, t, x, y, z, vx, vy, vz, yaw (degrees). */
export function toTable(data: Dataset): Table {
  checkDataset("toTable", data);
  const total = sampleCount(segmentsOf(data));
  const labels = { entity: new Array<Cell>(total), session: new Array<Cell>(total), segment: new Int32Array(total) };
  const numbers = new Map<string, Float64Array>();
  const column = (name: string): Float64Array =>
    numbers.get(name) ?? numbers.set(name, new Float64Array(total)).get(name)!;
  let row = 0;
  for (const track of data.tracks) {
    for (const [index, segment] of track.segments.entries()) {
      const end = row + segment.length;
      labels.entity.fill(track.entity, row, end);
      labels.session.fill(track.session, row, end);
      labels.segment.fill(index + 1, row, end);
      column("t").set(segment.position[0].map((_, tick) => segment.startSeconds + tick * data.tickSeconds), row);
      ["x", "y", "z"].forEach((name, axis) => column(name).set(segment.position[axis], row));
      ["vx", "vy", "vz"].forEach((name, axis) => column(name).set(segment.velocity[axis], row));
      column("yaw").set(segment.yawRadians.map((radians) => radians * 180 / Math.PI), row);
      for (const [name, values] of Object.entries(segment.extras)) column(name).set(values, row);
      row = end;
    }
  }
  return columnTable({ ...labels, ...Object.fromEntries(numbers) }, provenanceFor(data, {}));
}
