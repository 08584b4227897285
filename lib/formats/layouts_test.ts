import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { csv, packetsOf, read, rowsBy, said } from "../../test/recordings.ts";
import { assertNear, listening } from "../../test/support.ts";
import { loadDataset } from "../datasets/load.ts";
import { packagePath } from "../runtime/package.ts";
import { seededRandom } from "../runtime/random.ts";
import { fromTable } from "./from_table.ts";

// Two real races, as two players at once.
const THRESHOLDS = [0.4, 1.6], TICKS = 1200;
const races = (await loadDataset("karts")).tracks.map(({ segments }) => segments[0]).filter(({ length }) =>
  length > TICKS
).slice(0, 2);
const rows = rowsBy(
  TICKS,
  (i) => races.map(({ position: [x, y, z] }, k) => ({ i, id: `p${k}`, x: x[i], y: y[i], z: z[i] })),
).flat();
const frames = rowsBy(TICKS, (i) => rows.slice(2 * i, 2 * i + 2));
const t = ({ i }) => (i * 0.05).toFixed(2),
  iso = (r, from = "2024-03-04T10:00:00Z") => new Date(Date.parse(from) + 50 * r.i).toISOString();
const table = (header, row, delimiter) => csv(header, rows.map(row), delimiter);
const timed = (name, time) => table(`${name},id,x,y`, (r) => [time(r), r.id, r.x, r.y]);
const tidy = timed("t", t), expected = packetsOf(await read(tidy), THRESHOLDS), lines = tidy.trim().split("\n");
const comma = (value) => `${value}`.replace(".", ",");

const LOSSLESS = {
  "semicolons and decimal commas": [table("Time;Player;X;Y", (r) => [comma(t(r)), r.id, comma(r.x), comma(r.y)], ";")],
  "quoted decimal commas": [table("t,id,x,y", (r) => [t(r), r.id, r.x, r.y].map((cell) => `"${comma(cell)}"`))],
  "tabs, and dates with a space": [table("time\tid\tx\ty", (r) => [iso(r).replace("T", " "), r.id, r.x, r.y], "\t")],
  "aligned by spaces": [table("# t [s]  id  x [m]  y [m]", (r) => ["", t(r), r.id, r.x, r.y, ""], "   ")],
  "UTF-16": [Buffer.from(`\ufeff${tidy.replaceAll("\n", "\r\n")}`, "utf16le")],
  "UTF-16, big-endian, no mark": [Buffer.from(tidy, "utf16le").swap16()],
  "a byte-order mark and old Mac line ends": [`\ufeff${tidy.replaceAll("\n", "\r")}`],
  "a code page": [Buffer.from(tidy.replaceAll("p0", "Zoë"), "latin1")],
  "titles, units, comments and a repeated header": [
    [
      "Race log",
      "Exported,2024-03-04",
      "",
      lines[0],
      "s,,m,m",
      ...lines.slice(1, 9),
      "# lap 2, x, y, z",
      ",,,",
      lines[0],
      ...lines.slice(9),
    ].join("\n"),
  ],
  "no header": [lines.slice(1).join("\n"), { columns: ["t", "entity", "x", "y"] }],
  "unknown names": [tidy.replace(lines[0], "Uhr,Wer,Ost,Nord"), {
    columns: { t: "Uhr", entity: "wer", x: "Ost", y: "Nord" },
  }],
  "gzip": [gzipSync(tidy), {}, "mine.csv.gz"],
  "a game engine": [
    table("timestamp,playerId,Position.X,Position.Y,Position.Z", (r) => [50 * r.i, r.id, r.x, r.z, r.y]),
    { up: "y", timeUnit: "ms" },
  ],
  "milliseconds by the header": [timed("Time (ms)", (r) => 50 * r.i)],
  "Unix seconds": [timed("time", (r) => (1709546400 + r.i * 0.05).toFixed(2))],
  "Unix milliseconds": [timed("timestamp", (r) => 1709546400123 + 50 * r.i)],
  "Unix microseconds": [timed("timestamp", (r) => 1709546400123456 + 50_000 * r.i)],
  "Unix nanoseconds": [timed("timestamp", (r) => 1709546400123456789n + 50_000_000n * BigInt(r.i))],
  "a clock across midnight": [timed("time", (r) => iso(r, "2024-03-04T23:59:30Z").slice(11, 23))],
  "a date beside the clock": [timed("date,time", (r) => iso(r, "2024-03-04T23:59:30Z").slice(0, 23).replace("T", ","))],
  "a change of zone": [timed("time", (r) => r.i < 99 ? iso(r) : iso(r, "2024-03-04T12:00:00Z").replace("Z", "+02:00"))],
  "frames": [timed("frame", (r) => 3 * r.i + 7), { fps: 60 }],
  "no time": [table("id,x,y", (r) => [r.id, r.x, r.y]), { fps: 20 }],
  "numbered rows": [table("id,t,name,x,y", (r, row) => [row, t(r), r.id, r.x, r.y])],
  "shuffled and repeated": [
    [lines[0], ...seededRandom(1).shuffle([...lines.slice(1), ...lines.slice(50, 90)])].join("\n"),
  ],
  "newest first": [[lines[0], ...lines.slice(1).reverse()].join("\n")],
  "wide": [csv("t,Red_x,Red_y,Blue_x,Blue_y", frames.map(([a, b]) => [t(a), a.x, a.y, b.x, b.y]))],
  "wide, numbered": [csv("t,x1,y1,x2,y2", frames.map(([a, b]) => [t(a), a.x, a.y, b.x, b.y]))],
  "wide, under a row of names": [csv(",Red,,Blue,\nt,x,y,x,y", frames.map(([a, b]) => [t(a), a.x, a.y, b.x, b.y]))],
  "JSON": [JSON.stringify(rows.map((r) => ({ t: +t(r), id: r.id, pos: [r.x, r.y] })), null, 1), {}, "mine.json"],
  "JSON frames": [
    JSON.stringify({
      map: "a",
      frames: frames.map((f) => ({
        t: +t(f[0]),
        events: [{ hit: 1 }],
        players: f.map(({ id, x, y }) => ({ id, position: { x, y } })),
      })),
    }),
  ],
  "JSON by player": [
    JSON.stringify(
      Object.fromEntries([0, 1].map((k) => [`p${k}`, frames.map((f) => ({ t: +t(f[k]), x: f[k].x, y: f[k].y }))])),
    ),
  ],
  "JSON columns": [
    JSON.stringify({ t: rows.map(t), id: rows.map((r) => r.id), x: rows.map((r) => r.x), y: rows.map((r) => r.y) }),
  ],
  "JSON arrays": [JSON.stringify(lines.map((line) => line.split(",")))],
  "JSON Lines in nanoseconds": [
    rows.map((r) =>
      `{"stamp":${1709546400123456789n + 50_000_000n * BigInt(r.i)},"id":"${r.id}","x":${r.x},"y":${r.y},"z":NaN}`
    ).join("\n"),
  ],
};

Deno.test("one recording gives the same packets in every lossless layout", async (test) => {
  assert.ok(expected.every((packets) => packets > 30));
  for (const [layout, [content, options, name]] of Object.entries(LOSSLESS)) {
    await test.step(layout, async () => {
      const data = await read(content, options, name);
      assert.deepEqual([data.tickSeconds, data.tracks.length, ...packetsOf(data, THRESHOLDS)], [0.05, 2, ...expected]);
      assert.deepEqual(
        said(data).match(/Warning: \w+ \w+|Resampled/g),
        layout === "newest first" ? ["Warning: Time runs"] : null,
      );
    });
  }
  const { result } = await listening(() =>
    fromTable(rows.map((r) => ({ time: new Date(iso(r)), player: r.id, x: r.x, y: r.y })))
  );
  assert.deepEqual(packetsOf(result, THRESHOLDS), expected);
});

Deno.test("it gives them within 3% after projection, and those of dr1 after resampling", async () => {
  const METRES = 6_371_008.8 * Math.PI / 180, random = seededRandom(1);
  const place = (r, lon, lat) =>
    [(lon + r.x / METRES / Math.cos(lat * Math.PI / 180) + 540) % 360 - 180, lat + r.y / METRES].map((d) =>
      d.toFixed(9)
    );
  const point = (r, [lon, lat] = place(r, -8, 52)) => `<trkpt lat="${lat}" lon="${lon}"><time>${iso(r)}</time></trkpt>`;
  const between = (k, ticks) => {
    const i = Math.floor(ticks), [a, b] = [frames[i][k], frames[i + 1][k]];
    return [ticks * 0.05, a.id, a.x + (ticks - i) * (b.x - a.x), a.y + (ticks - i) * (b.y - a.y)];
  };
  const layouts = [
    [table("t,id,longitude,latitude", (r) => [t(r), r.id, ...place(r, 180, -65)])],
    [`<gpx>${
      [0, 1].map((k) => `<trk><trkseg>${frames.map((f) => point(f[k])).join("")}</trkseg></trk>`).join("")
    }</gpx>`],
    [
      csv(
        "t,id,x,y",
        rowsBy(5 * TICKS - 6, (i) => [0, 1].map((k) => between(k, i && (i + 0.8 * random.uniform()) / 5))).flat(),
      ),
      { rateHz: 20 },
    ],
  ];
  for (const [content, options] of layouts) {
    // Linear interpolation rounds off corners, and so changes the accelerations that dr2 sends.
    packetsOf(await read(content, options), THRESHOLDS).slice(0, options ? 2 : 4).forEach((packets, i) =>
      assertNear(packets, expected[i], 0.03 * expected[i], "packets")
    );
  }
});

Deno.test("files that pyarrow and openpyxl wrote are read", async () => {
  for (
    const name of ["zstd", "gzip", "brotli", "nested"].map((kind) => `pyarrow-${kind}.parquet`).concat("openpyxl.xlsx")
  ) {
    const { result: { tickSeconds, tracks } } = await listening(() =>
      loadDataset(packagePath(`test/fixtures/formats/${name}`))
    );
    const [{ entity, segments: [{ position: [x, y], startSeconds, recorded }] }] = tracks;
    assert.deepEqual([tickSeconds, entity, [...x], [...y], recorded.z], [0.05, "Zoë", [0, 1.5, 3, 4.5, 6, 7.5], [
      -2,
      -1,
      2,
      7,
      14,
      23,
    ], false]);
    assertNear(startSeconds, name.endsWith("xlsx") ? 1709546400.123 : 1709546400.1234567, 1e-6, name);
  }
});
