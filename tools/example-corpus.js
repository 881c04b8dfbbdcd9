// Made examples/corpus: pictures, documents and archives of our own. Usage: node tools/example-corpus.js DIR
// The committed files are the reference, since the docs' scores depend on their bytes.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { zipSync, zlibSync } from "fflate";
import jpeg from "jpeg-js";
import { PlainText, Rng } from "woodblock-ts";

const NAMES = ["alder", "birch", "cedar", "elm", "hazel", "larch", "maple", "oak", "pine", "rowan"];
const rng = new Rng(2019);
const prose = (size) => Buffer.from(new PlainText({ rng }).generate(size)).toString();

/** Growth rings around a random heart, with grain. Each pixel is a shade from 0 to 255. */
function rings(width, height, grain) {
  const [x0, y0, period] = [rng.below(width), rng.below(height), rng.between(20, 60) / 10];
  return Uint8Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [(i % width) - x0, Math.floor(i / width) - y0];
    const radius = Math.hypot(x, y) + 4 * Math.sin(3 * Math.atan2(y, x));
    return 110 + 90 * Math.sin(radius / period) + rng.below(grain);
  });
}

const wood = (shade) => [90 + shade * 0.6, 50 + shade * 0.55, 20 + shade * 0.4].map(Math.floor);
const palette = (step) => Buffer.from(Array.from({ length: 256 / step }, (_, i) => wood(i * step)).flat());

function jpg(size) {
  const [width, height] = [3 * size, 2 * size];
  const data = Buffer.from([...rings(width, height, 30)].flatMap((shade) => [...wood(shade), 255]));
  return jpeg.encode({ data, width, height }, 80).data;
}

function png(size) {
  const [width, height] = [2 * size, 2 * size];
  const shades = rings(width, height, 20);
  const rows = Array.from({ length: height }, (_, y) => [0, ...shades.subarray(y * width, (y + 1) * width)]);
  const word = (value) => Buffer.from([value >>> 24, value >>> 16, value >>> 8, value]);
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.concat([word(width), word(height), Buffer.from([8, 3, 0, 0, 0])])),
    chunk("PLTE", palette(1)),
    chunk("IDAT", zlibSync(Uint8Array.from(rows.flat()))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** With 128 colours and a clear code every 100 pixels, each LZW code is one byte, and no compressor is needed. */
function gif(size) {
  const [width, height] = [2 * size, 2 * size];
  const codes = [
    ...[...rings(width, height, 20)].flatMap((shade, i) => (i % 100 ? [shade >> 1] : [128, shade >> 1])),
    129,
  ];
  const blocks = [];
  for (let at = 0; at < codes.length; at += 255) {
    blocks.push(Math.min(255, codes.length - at), ...codes.slice(at, at + 255));
  }
  const extent = [width & 255, width >> 8, height & 255, height >> 8];
  const picture = [0x2c, 0, 0, 0, 0, ...extent, 0, 7, ...blocks, 0, 0x3b];
  return Buffer.concat([Buffer.from("GIF89a"), Buffer.from([...extent, 0xf6, 0, 0]), palette(2), Buffer.from(picture)]);
}

function pdf(size, name) {
  const pages = Array.from({ length: Math.round(size / 16) }, () =>
    prose(4000)
      .replaceAll("\n", " ")
      .match(/.{1,85}(?: |$)/g),
  );
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, i) => `${4 + 2 * i} 0 R`).join(" ")}] >>`,
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
    ...pages.flatMap((lines, i) => {
      const text = `BT /F1 11 Tf 14 TL 60 790 Td (Notes on ${name}) Tj\n${lines.map((line) => `(${line}) '`).join("\n")}\nET`;
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Resources << /Font << /F1 3 0 R >> >> /Contents ${5 + 2 * i} 0 R >>`,
        `<< /Length ${text.length} >>\nstream\n${text}\nendstream`,
      ];
    }),
  ];
  let file = "%PDF-1.4\n%\xe2\xe3\xcf\xd3\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + table + trailer, "latin1");
}

function zip(size, name) {
  const members = [1, 2, 3].map((part) => [`${name}-${part}.txt`, Buffer.from(prose(size * 300))]);
  return zipSync(Object.fromEntries(members), { mtime: new Date(2026, 0, 1, 12) });
}

const txt = (size) => `${prose(size * 250).trimEnd()}\n`;

for (const [type, make] of Object.entries({ jpg, png, gif, pdf, zip, txt })) {
  mkdirSync(join(process.argv[2], type), { recursive: true });
  for (const name of NAMES) {
    writeFileSync(join(process.argv[2], type, `${name}.${type}`), make(rng.between(60, 100), name));
  }
}
