import { createHmac, randomUUID } from "node:crypto";

/** A message of the Jupyter protocol, version 5.3. */
export interface Message {
  readonly type: string;
  readonly content: Readonly<Record<string, unknown>>;
}

const DELIMITER = "<IDS|MSG>";

/** The frames of a signed request. */
export function encodeMessage({ type, content }: Message, session: string, key: string): string[] {
  const header = {
    msg_id: randomUUID(),
    msg_type: type,
    session,
    username: "reckonlab",
    date: new Date().toISOString(),
    version: "5.3",
  };
  const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
  return [DELIMITER, signature(parts, key), ...parts];
}

/** The message in some frames, unless it was signed with another key. */
export function decodeMessage(frames: readonly Uint8Array[], key: string): Message | undefined {
  const texts = frames.map((frame) => new TextDecoder().decode(frame));
  const [signed, ...parts] = texts.slice(texts.indexOf(DELIMITER) + 1).slice(0, 5);
  if (parts.length < 4 || signed !== signature(parts, key)) return undefined;
  return { type: JSON.parse(parts[0]).msg_type, content: JSON.parse(parts[3]) };
}

function signature(parts: readonly string[], key: string): string {
  return createHmac("sha256", key).update(parts.join("")).digest("hex");
}
