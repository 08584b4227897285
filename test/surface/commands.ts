import { Command } from "commander";
import { COMMANDS } from "../../lib/cli/commands.ts";

/** Each command with its flags, and their choices. */
export async function commandSurface(): Promise<Record<string, string[]>> {
  const surface: Record<string, string[]> = {};
  const add = (path: string, { options, commands }: Command): void => {
    surface[path] = options.flatMap((
      { long, short, argChoices = [] },
    ) => [long!, ...short ? [short] : [], ...argChoices.map((choice) => `${long}=${choice}`)]);
    for (const command of commands) add(`${path} ${command.name()}`, command);
  };
  for (const [name, , load] of COMMANDS) {
    const command = new Command(name);
    (await load()).define(command);
    add(`command ${name}`, command);
  }
  return surface;
}
