/**
 * The `woodblock` command. Importing this module runs it with the process's arguments.
 *
 * @module
 */

import { main } from "./src/cli/main.ts";

await main();
