import assert from "node:assert/strict";
import { desc, table } from "arquero";
import { parseHTML } from "linkedom";
import { columnTable } from "../runtime/table.ts";
import { summaryBundle, tableBundle } from "./display.ts";

const documentOf = (bundle) => parseHTML(`<html><body>${bundle["text/html"]}</body></html>`).document;
const textsOf = (bundle, selector) => [...documentOf(bundle).querySelectorAll(selector)].map((e) => e.textContent);

Deno.test("names stay text in tables and summaries", () => {
  const names = ["<script>alert(1)</script>", "a_b & 50%", "=1+1", "../x", "Søren 玩家"];
  const named = table({ [names[0]]: names });
  for (const bundle of [tableBundle(named), summaryBundle({ title: names[0], lines: names, table: named })]) {
    assert.deepEqual(textsOf(bundle, "th, td"), [names[0], ...names]);
    assert.deepEqual(textsOf(bundle, "script, style"), []);
    for (const name of names) assert.ok(bundle["text/plain"].includes(name));
  }
});

Deno.test("a long table shows its ends, filtered and in order, and says how long it is", () => {
  const long = table({ n: Array.from({ length: 3000 }, (_, i) => i) }).filter((row) => row.n % 2).orderby(desc("n"));
  const cells = textsOf(tableBundle(long), "td");
  assert.deepEqual([cells.length, cells[0], cells[10], cells.at(-1)], [16, "2999", "…", "1"]);
  assert.deepEqual(textsOf(tableBundle(long), "small"), ["15 of 1,500 rows"]);
});

Deno.test("any value shows, with sensible digits", () => {
  const values = [1 / 3, 123456.7, 1.23456e-9, null, undefined, 5n, new Date(0), [0.12345, 2], { a: true }];
  assert.deepEqual(
    textsOf(tableBundle(table({ values })), "td"),
    ["0.3333", "123457", "1.235e-9", "", "", "5", "1970-01-01T00:00:00.000Z", "[0.1235, 2]", "{ a: true }"],
  );
  assert.match(tableBundle(table({ a: [] }))["text/plain"], /No rows/);
});

Deno.test("times that differ never look alike", () => {
  assert.deepEqual(textsOf(tableBundle(table({ t: [1200, 1200.05, 1200.1] })), "td"), [
    "1200.00",
    "1200.05",
    "1200.10",
  ]);
});

Deno.test("a table from simulated data says so after that column is dropped", () => {
  const result = columnTable({ a: [1] }, { dataset: "arena", simulated: true, settings: {} });
  assert.match(tableBundle(result.select("a"))["text/html"], /Simulated data/);
});
