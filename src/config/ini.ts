import { linesOf } from "../text/decode.ts";
import { quote } from "../text/quote.ts";
import type { Problems } from "./problems.ts";

export interface Entry {
  /** As written, in lower case. */
  key: string;
  /** A continued value has one line here for each line that it spans in the file, blank for comments. */
  value: string;
  line: number;
}

export interface IniSection {
  name: string;
  line: number;
  entries: Entry[];
}

export interface Ini {
  sections: IniSection[];
  /** The entries of `[DEFAULT]`, which may stand more than once. */
  defaults: Entry[];
}

/** Reads the dialect of Python's `configparser`, and keeps the line numbers. */
export function parseIni(text: string, problems: Problems): Ini {
  const ini: Ini = { sections: [], defaults: [] };
  const sectionLines = new Map<string, number>();
  let entries: Entry[] | undefined;
  let open: { entry: Entry; indent: number; lastLine: number } | undefined;

  for (const [index, raw] of linesOf(text).entries()) {
    const line = index + 1;
    const content = raw.trim();
    if (content === "" || content[0] === "#" || content[0] === ";") continue;
    const indent = raw.length - raw.trimStart().length;
    if (open && indent > open.indent) {
      open.entry.value += "\n".repeat(line - open.lastLine) + content;
      open.lastLine = line;
      continue;
    }
    open = undefined;

    const close = content.lastIndexOf("]");
    if (content[0] === "[" && close > 1) {
      const name = content.slice(1, close);
      entries = name === "DEFAULT" ? ini.defaults : [];
      if (name === "DEFAULT") continue;
      const first = sectionLines.get(name);
      if (first) {
        problems.add(line, `The section ${quote(name)} is already on line ${first}. Give this one another name`);
      }
      sectionLines.set(name, line);
      ini.sections.push({ name, line, entries });
      continue;
    }

    const sign = content.search(/[=:]/);
    if (sign < 1) {
      const mend =
        content[0] === "[" ? "A section is written `[name]`" : "Write `key = value`, or indent a continued value";
      problems.add(line, `Cannot read ${quote(content)}. ${mend}`);
      continue;
    }
    const entry = {
      key: content.slice(0, sign).trimEnd().toLowerCase(),
      value: content.slice(sign + 1).trimStart(),
      line,
    };
    open = { entry, indent, lastLine: line };
    if (entries) entries.push(entry);
    else problems.add(line, `The key ${quote(entry.key)} stands before any section. Put \`[general]\` above it`);
  }
  return ini;
}
