import assert from "node:assert/strict";
import { quote } from "./errors.ts";

Deno.test("a message shows any value as it was given, and never fails on it", () => {
  assert.equal(quote([1, NaN, Infinity, 2n, "a\n", null]), '[1,NaN,Infinity,2,"a\\n",null]');
  assert.equal(quote({ a: [{ b: -Infinity }], c: undefined }), '{"a":[{"b":-Infinity}]}');
  assert.equal(quote(Object.assign(Object.create(null), { a: 1 })), '{"a":1}');
  assert.equal(quote(Symbol("s")), "Symbol(s)");
  const loop = {};
  loop.self = loop;
  assert.equal(quote(loop), '{"self":{"self":{"self":…}}}');
  assert.equal(quote(new Array(1e6).fill(1)).length, 78);
});
