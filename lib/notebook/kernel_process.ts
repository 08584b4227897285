import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { denoBinary } from "./deno_binary.ts";

export const LOOPBACK = "127.0.0.1";
const CHANNELS = ["shell", "iopub", "control", "stdin", "hb"] as const;
const HAS_PROCESS_GROUPS = process.platform !== "win32";
const KEPT_LOG_LENGTH = 2000;

/** A running `deno jupyter`, and how to reach it. */
export interface KernelProcess {
  readonly key: string;
  readonly ports: Readonly<Record<typeof CHANNELS[number], number>>;
  /** Resolves when the kernel ends, with how it did and its last words. */
  readonly ended: Promise<string>;
  /** Ends the kernel and every process that its cells started. */
  stop(): Promise<void>;
}

/** The command of the kernel, as a kernelspec gives it. */
export function kernelCommand(connectionFile: string): string[] {
  return [denoBinary(), "jupyter", "--kernel", "--conn", connectionFile];
}

/** Starts a kernel that works in `folder` and listens on loopback. */
export async function startKernelProcess(folder: string): Promise<KernelProcess> {
  const [binary, ...args] = kernelCommand("").slice(0, -1);
  const key = randomUUID();
  const numbers = await freePorts(CHANNELS.length);
  const ports = Object.fromEntries(CHANNELS.map((name, i) => [name, numbers[i]])) as KernelProcess["ports"];
  const scratch = await mkdtemp(join(tmpdir(), "reckonlab-kernel-"));
  const file = join(scratch, "connection.json");
  const connection = { transport: "tcp", ip: LOOPBACK, signature_scheme: "hmac-sha256", key };
  const portFields = Object.fromEntries(CHANNELS.map((name) => [`${name}_port`, ports[name]]));
  await writeFile(file, JSON.stringify({ ...connection, ...portFields }), { mode: 0o600 });

  const kernel = spawn(binary, [...args, file], {
    cwd: folder,
    env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, DENO_NO_UPDATE_CHECK: "1" },
    stdio: ["ignore", "ignore", "pipe"],
    detached: HAS_PROCESS_GROUPS,
  });
  const guard = HAS_PROCESS_GROUPS && kernel.pid ? startGuard(kernel.pid, scratch) : undefined;
  const ended = endOf(kernel), guardEnded = guard && endOf(guard);
  async function stop(): Promise<void> {
    guard?.stdin?.end();
    kernel.kill("SIGKILL");
    await Promise.all([ended, guardEnded]);
    kernel.stderr?.destroy();
    await rm(scratch, { recursive: true, force: true });
  }
  return { key, ports, ended, stop };
}

/**
 * A shell that kills the kernel's process group when its input closes. That happens however this process ends, even by
 * a signal that cannot be handled.
 */
function startGuard(group: number, scratch: string): ChildProcess {
  const script = 'read -r _; kill -s KILL -- "-$1"; rm -rf "$2"';
  return spawn("/bin/sh", ["-c", script, "reckonlab-guard", `${group}`, scratch], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
}

function endOf(child: ChildProcess): Promise<string> {
  let log = "";
  child.stderr?.on("data", (chunk) => log = (log + chunk).slice(-KEPT_LOG_LENGTH));
  return new Promise((resolve) => {
    child.once("error", (error) => resolve(error.message));
    child.once("exit", (status, signal) => {
      const lastWords = log.replace(/^.*"deno jupyter" is unstable.*$/m, "").trim();
      resolve((signal ? `signal ${signal}` : `exit status ${status}`) + (lastWords && `\n${lastWords}`));
    });
  });
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer());
  await Promise.all(
    servers.map((server) =>
      new Promise<void>((resolve, reject) => server.once("error", reject).listen(0, LOOPBACK, resolve))
    ),
  );
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}
