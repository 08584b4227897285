import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { mean } from "simple-statistics";
import { epochsOf, type FitJob, fitNetwork, type Trainer } from "../../lib/learning/fit.ts";
import { type Goodness, goodness } from "../../lib/learning/goodness.ts";
import { type Exemplars, nguyenWidrow } from "../../lib/learning/perceptron.ts";
import { fitScaling, standardise } from "../../lib/learning/scaling.ts";
import { drawExemplars } from "../../lib/mechanisms/neuro/exemplars.ts";
import { checkSettings, shapeOf } from "../../lib/mechanisms/neuro/settings.ts";
import { type Bank, type Dataset, trainBank } from "../../lib/mod.ts";
import { seededRandom } from "../../lib/runtime/random.ts";
import { segmentsOf } from "../../lib/tracks/dataset.ts";
import { bestOf, cpuSeconds, pythonPeer, report, scratchFolder, skip } from "../harness.ts";

const EPOCHS = 20;
const MOST_ADAM_SECONDS = 15;

/** The default bank's last network. */
export function trainingJob(data: Dataset): FitJob {
  const { settings, extractor } = checkSettings({}), source = { ...data, segments: segmentsOf(data) };
  const splits = drawExemplars(source, settings, extractor, seededRandom(1, "exemplars")).at(settings.horizon);
  return { ...settings, shape: shapeOf(settings), splits, seed: 1, label: `horizon ${settings.horizon}` };
}

/** The exemplars and first weights that `fitNetwork` gives its trainer. */
function start({ shape, splits: { training }, seed, label }: FitJob): { exemplars: Exemplars; weights: Float64Array } {
  const targets = standardise(training.targets, fitScaling(training.targets, shape.outputs));
  return { exemplars: { ...training, targets }, weights: nguyenWidrow(shape, seededRandom(seed, "network", label)) };
}

/** Trains for as long as `goOn` says, and gives the last sum of squares. */
async function train(
  job: FitJob,
  trainer: Trainer,
  goOn: (epoch: number, weights: Float64Array) => boolean,
): Promise<number> {
  const { exemplars, weights } = start(job);
  let epoch = 0;
  for (const sum of await epochsOf(trainer, job.shape, exemplars, weights, seededRandom(job.seed))) {
    if (!goOn(++epoch, weights)) return sum ?? NaN;
  }
  throw new Error(`${trainer} stopped after ${epoch} epochs.`);
}

/** All three start from the same weights. Rounding sends them by slightly different ways, so each one's error is shown. */
export async function benchEpoch(job: FitJob): Promise<void> {
  const name = "Levenberg-Marquardt epoch, textbook in NumPy / ours, time";
  const numpy = pythonPeer("neuro/textbook_lm.py", ["numpy", "scipy"]);
  if (!numpy) return skip(name, "needs NumPy and SciPy");
  const { exemplars: { inputs, targets, count }, weights } = start(job), { shape } = job;
  const file = join(scratchFolder(), "exemplars"), errors: number[] = [];
  writeFileSync(file, Float64Array.from([...weights, ...inputs, ...targets]));
  const ours = (trainer: Trainer) => async (): Promise<number> =>
    await cpuSeconds(async () => errors.push(await train(job, trainer, (epoch) => epoch < EPOCHS) / targets.length)) /
    EPOCHS;
  const [peer, simd, tfjs] = await bestOf(
    4,
    () => {
      const [seconds, error] = numpy(file, shape.inputs, shape.hidden, shape.outputs, count, EPOCHS).split(" ").map(
        Number,
      );
      errors.push(error);
      return seconds;
    },
    ours("levenberg-marquardt"),
    ours("levenberg-marquardt-tfjs"),
  );
  assert.ok(errors[1] < 1.02 * errors[0], `Our error is ${errors[1]}, and NumPy's ${errors[0]}`);
  const against = (seconds: number, error: number): string =>
    `${(1e3 * peer).toFixed(1)} ms against ${(1e3 * seconds).toFixed(1)} ms on ${count} exemplars; error after ` +
    `${EPOCHS} epochs ${errors[0].toPrecision(3)} against ${error.toPrecision(3)}`;
  report({ name, value: peer / simd, atLeast: 2, detail: against(simd, errors[1]) });
  report({ name: name.replace("ours", "ours on TensorFlow.js"), value: peer / tfjs, detail: against(tfjs, errors[2]) });
}

/**
 * The goal is a validation r² within 0.01 of what Levenberg-Marquardt has when it stops early. If Adam is short of that
 * when its time is up, the goal becomes the best that it did reach.
 */
export async function benchAdam(job: FitJob): Promise<void> {
  const { scores, outputScaling } = await fitNetwork(job), r2Of = (of: Goodness): number => mean(of.r2 as number[]);
  const race = async (trainer: Trainer, goal: number): Promise<{ r2: number; seconds: number; epoch: number }> => {
    await train(job, trainer, (epoch) => epoch < 3);
    const begun = process.cpuUsage();
    let best = { r2: -Infinity, seconds: 0, epoch: 0 };
    await train(job, trainer, (epoch, weights) => {
      const r2 = r2Of(goodness(job.shape, weights, outputScaling, job.splits.validation));
      const { user, system } = process.cpuUsage(begun), seconds = (user + system) / 1e6;
      if (r2 > best.r2) best = { r2, seconds, epoch };
      return r2 < goal && seconds < MOST_ADAM_SECONDS;
    });
    return best;
  };
  const final = r2Of(scores.validation), adam = await race("adam", final - 0.01);
  const ours = await race("levenberg-marquardt", adam.r2);
  const [slow, fast] = [adam, ours].map(({ seconds, epoch }) => `${seconds.toFixed(2)} s (${epoch} epochs)`);
  report({
    name: "Reaching the same r², Adam on TensorFlow.js / Levenberg-Marquardt, time",
    value: adam.seconds / ours.seconds,
    detail: `${slow} against ${fast} to r² ${adam.r2.toFixed(3)}, Adam's best within ${MOST_ADAM_SECONDS} s; ` +
      `Levenberg-Marquardt goes on to ${final.toFixed(3)}`,
  });
}

/** The first reading is dropped, for it still counts earlier work's buffers, which are freed a little after a collection. */
export async function benchMemory(job: FitJob): Promise<void> {
  for (const trainer of ["levenberg-marquardt", "adam"] as const) {
    const megabytes: number[] = [];
    await train(job, trainer, (epoch) => {
      if (![5, 10, 60].includes(epoch)) return true;
      for (let twice = 0; twice < 2; twice++) (globalThis as { gc?: () => void }).gc!();
      const { heapUsed, external } = process.memoryUsage();
      return megabytes.push((heapUsed + external) / 2 ** 20) < 3;
    });
    const [, early, late] = megabytes, detail = `${late.toFixed(1)} MB against ${early.toFixed(1)} MB, live`;
    report({ name: `Training by ${trainer}, epoch 60 / epoch 10, memory`, value: late / early, atMost: 1.05, detail });
  }
}

/** By the clock, since the cores work at once. */
export async function benchCores(data: Dataset): Promise<Bank> {
  const cores = availableParallelism(), banks: Bank[] = [], seconds: number[] = [];
  for (const workers of [1, cores]) {
    const begun = performance.now();
    banks.push(await trainBank(data, { workers }));
    seconds.push((performance.now() - begun) / 1e3);
  }
  assert.deepEqual(banks[1], banks[0]);
  report({
    name: `Training a bank, one thread / ${cores}, time by the clock`,
    value: seconds[0] / seconds[1],
    detail: `${seconds[0].toFixed(1)} s against ${seconds[1].toFixed(1)} s, with identical weights`,
  });
  return banks[0];
}
