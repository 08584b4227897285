// Neuro-reckoning on the kart recording: training against NumPy and Adam, and one prediction against C.

import { holdOut, loadDataset } from "../lib/mod.ts";
import { benchPrediction } from "./neuro/prediction.ts";
import { benchAdam, benchCores, benchEpoch, benchMemory, trainingJob } from "./neuro/training.ts";

const { training, heldOut } = holdOut(await loadDataset("karts")), job = trainingJob(training);
await benchEpoch(job);
await benchAdam(job);
await benchMemory(job);
await benchPrediction(await benchCores(training), heldOut);
