import process from "node:process";
import type { Progress, Reporter } from "../runtime/reporter.ts";

const QUIET_START_MS = 1000;
const BAR_WIDTH = 24;

/**
 * Reports on standard error, saying each thing once. Work that lasts over a second shows a bar on a terminal, and a
 * line every few seconds in a log.
 */
export function terminalReporter(): Reporter {
  const { stderr } = process, said = new Set<string>(), intervalMs = stderr.isTTY ? 100 : 5000;
  let barShown = false;
  const clearBar = (): void => {
    if (barShown) stderr.write("\r\x1b[K");
    barShown = false;
  };
  const say = (text: string): void => {
    if (said.has(text)) return;
    said.add(text);
    clearBar();
    stderr.write(`${text}\n`);
  };
  const progress = (label: string, totalSteps: number): Progress => {
    let done = 0, dueMs = performance.now() + QUIET_START_MS;
    return {
      advance(steps = 1): void {
        done += steps;
        if (performance.now() < dueMs) return;
        dueMs = performance.now() + intervalMs;
        const share = Math.min(1, done / totalSteps), percent = `${Math.floor(100 * share)}%`;
        barShown = stderr.isTTY;
        const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "·");
        stderr.write(barShown ? `\r\x1b[K${label} ${bar} ${percent}` : `${label}: ${percent}\n`);
      },
      finish: clearBar,
    };
  };
  return { note: say, warn: (text) => say(`Warning: ${text}`), progress };
}
