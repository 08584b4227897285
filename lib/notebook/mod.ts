import { setUpNotebook } from "./setup.ts";

setUpNotebook();
