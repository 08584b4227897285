export { loadDataset } from "./load.ts";
