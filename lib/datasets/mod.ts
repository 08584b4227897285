export { type ArenaOptions, simulateArena } from "./arena.ts";
export { loadDataset } from "./load.ts";
