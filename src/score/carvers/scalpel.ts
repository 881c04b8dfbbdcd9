import { type Carver, contiguousFrom } from "./carver.ts";

// Debian's scalpel.conf has every rule commented out. These are: type, case matters, largest size, header, footer.
// `?` is any byte, so the ZIP footer takes in the 18 bytes that follow the end record's signature.
const RULES = String.raw`jpg y 30000000 \xff\xd8\xff\xe0??JFIF \xff\xd9
jpg y 30000000 \xff\xd8\xff\xe1??Exif \xff\xd9
jpg y 30000000 \xff\xd8\xff\xdb\x00 \xff\xd9
png y 30000000 \x89PNG\x0d\x0a\x1a\x0a IEND\xae\x42\x60\x82
gif y 10000000 GIF87a \x00\x3b
gif y 10000000 GIF89a \x00\x3b
pdf y 30000000 %PDF- %%EOF\x0a
zip y 30000000 PK\x03\x04 PK\x05\x06??????????????????
html n 1000000 <html </html>
`;

/** Scalpel numbers its files, in a folder per rule. Its audit gives exact offsets. */
export const scalpel: Carver = {
  name: "scalpel",
  reports: ["audit.txt"],
  *readReport(text) {
    for (const [, name, offset] of text.matchAll(/^(\S+)[ \t]+(\d{1,16})[ \t]+(?:YES|NO)[ \t]/gm)) {
      yield [name, contiguousFrom(Number(offset))];
    }
  },
  readTool(head) {
    const version = /^Scalpel version (\S+)/m.exec(head)?.[1];
    return version
      ? { name: "Scalpel", version, command: /^Command line:\s(.*\S)/m.exec(head)?.[1] ?? null }
      : undefined;
  },
  preset: { command: ["scalpel", "-c", "{rules}", "-o", "{out}", "{image}"], versionArguments: ["-V"], rules: RULES },
};
