export { InputError } from "./errors.ts";
export { type Progress, type Reporter, setReporter } from "./reporter.ts";
export { type Provenance, provenanceOf, type Table } from "./table.ts";
