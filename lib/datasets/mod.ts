export { type ArenaOptions, simulateArena } from "./arena.ts";
export { loadDataset } from "./load.ts";
export { fetchDataset, type FetchOptions, listDatasets } from "./fetch.ts";
