import type { Option } from "commander";
import type { BankEnvelope } from "../mechanisms/bank_envelope.ts";
import type { Table } from "../runtime/table.ts";
import type { Dataset } from "../tracks/dataset.ts";

export interface Trained {
  readonly bank: BankEnvelope;
  readonly scores: Table;
}

/** What `train --kind` needs to know of one kind of bank. */
export interface BankKind {
  /** Its flags, without defaults: those belong to the library. */
  readonly flags: readonly Option[];
  /** `options` holds `seed`, `workers`, and each of its flags that was given, in camelCase. `scores` is printed. */
  train(data: Dataset, options: Record<string, unknown>): Promise<Trained>;
}
