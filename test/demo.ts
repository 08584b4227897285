import { Buffer } from "node:buffer";

const u16 = (value: number): number[] => [value & 255, value >> 8 & 255];
const u32 = (value: number): number[] => [...u16(value), ...u16(value >> 16)];
const text = (value: string): number[] => [...Buffer.from(value, "latin1"), 0];
const block = (
  ms: number,
  ...messages: number[][]
): number[] => [ms, 6, ...u32(messages.flat().length), ...messages.flat()];

/**
 * A made-up QuakeWorld demo of 20 s at 40 frames a second. "Nickname" runs along x at 320 units a second, is dead from 5
 * to 6 s, and teleports at 12 s by a step that only its setangle betrays. A bot stands by. `float` widens coordinates.
 */
export function madeUpDemo(float: boolean = false): Buffer {
  const coord = (value: number): number[] =>
    float ? [...new Uint8Array(Float32Array.of(value).buffer)] : u16(8 * value);
  const angle = float ? [0, 0] : [0], extension = float ? [...Buffer.from("FTEX"), ...u32(0x8000)] : [];
  const blocks = [block(
    0,
    [11, ...extension, ...u32(28), ...u32(1), ...text("qw"), ...u32(0), ...text("A level"), ...new Array(40).fill(0)],
    [40, 0, ...u32(7), ...text("\\name\\Nickname\\team\\*bot")],
    [40, 1, ...u32(8), ...text("\\name\\Robot\\*bot\\1")],
  )];
  for (let frame = 0; frame <= 800; frame++) {
    const dead = frame > 200 && frame < 240 ? 0x100 : 0;
    blocks.push(block(
      frame === 0 ? 0 : 25,
      [42, 0, ...u16(0x813 | dead), 0, ...coord(8 * frame - 3200), ...coord(frame < 480 ? 0 : 16), ...u16(0x4000), 1],
      frame === 480 ? [10, 0, ...angle, ...angle, ...angle] : [],
      [47, ...u16(0x1205), ...coord(1), ...angle, 0, 0],
      [42, 1, ...u16(0x800), 0, 1],
    ));
  }
  return Buffer.from(blocks.flat());
}
