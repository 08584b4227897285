import { Buffer } from "node:buffer";
import { open } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { fileError, InputError, messageOf } from "../runtime/errors.ts";
import { checkLimit } from "../tracks/limits.ts";

const CHUNK_BYTES = 2 ** 20;
/** Below this size, no ratio of compression does any harm. */
const HARMLESS_BYTES = 64 * 2 ** 20;
const SPLIT = "Check that it is a recording, and split it.";

export type Chunks = AsyncIterable<Buffer>;

/** A file's bytes in chunks, decompressed if they are gzip. Only what is asked for is read. */
export async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  const { head, chunks } = await peek(storedChunks(path), 2);
  if (head[0] !== 0x1f || head[1] !== 0x8b) return yield* chunks;
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES / 4 });
  let packed = 0, unpacked = 0;
  async function* counting(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      packed += chunk.length;
      yield chunk;
    }
  }
  pipeline(Readable.from(counting(), { highWaterMark: 1 }), gunzip, () => {});
  try {
    for await (const chunk of gunzip) {
      checkLimit("streamedBytes", unpacked += chunk.length, `${path} has`, SPLIT);
      if (unpacked > HARMLESS_BYTES) checkLimit("expansion", unpacked / packed, `${path} grows to`, SPLIT);
      yield chunk;
    }
  } catch (error) {
    throw error instanceof InputError ? error : new DamagedGzip(path, error);
  }
}

/** The bytes before the damage have been given, and a reader may keep them. */
export class DamagedGzip extends InputError {
  constructor(path: string, cause: unknown) {
    super(`${path} is damaged or cut short (gzip: ${messageOf(cause)}). Copy or download it again.`, { cause });
  }
}

async function* storedChunks(path: string): AsyncGenerator<Buffer> {
  const failed = (error: unknown): Promise<never> => Promise.reject(fileError("read", path, error));
  const file = await open(path).catch(failed);
  try {
    for (let size = CHUNK_BYTES / 16;; size = Math.min(2 * size, CHUNK_BYTES)) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(size), 0, size, null).catch(failed);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

/** At least `bytes` bytes from the start, or all there are; and the chunks again from the start. */
export async function peek(source: Chunks, bytes: number): Promise<{ head: Buffer; chunks: Chunks }> {
  const iterator = source[Symbol.asyncIterator](), taken: Buffer[] = [];
  for (let size = 0; size < bytes;) {
    const { done, value } = await iterator.next();
    if (done) break;
    taken.push(value);
    size += value.length;
  }
  const head = Buffer.concat(taken);
  async function* again(): AsyncGenerator<Buffer> {
    try {
      if (head.length > 0) yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, chunks: again() };
}

/** All the bytes at once, for a format that cannot be read as it comes. */
export async function wholeOf(path: string, chunks: Chunks): Promise<Buffer> {
  const taken: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    checkLimit("wholeBytes", size += chunk.length, `${path} has`, "Split it, or save it as CSV.");
    taken.push(chunk);
  }
  return Buffer.concat(taken);
}
