import type { Carver } from "./carver.ts";
import { foremost } from "./foremost.ts";
import { photorec } from "./photorec.ts";
import { scalpel } from "./scalpel.ts";

export const CARVERS: readonly Carver[] = [photorec, foremost, scalpel];
