import { type Bytes, bytesAt } from "./bytes.ts";

const START_OF_SCAN = 0xda;
const MOST_SEGMENTS = 1000;

async function startsLikeJpeg(file: Bytes): Promise<boolean> {
  const [first, second] = await bytesAt(file, 0, Math.min(2, file.size));
  return first === 0xff && second === 0xd8;
}

async function reachesScan(file: Bytes): Promise<boolean> {
  for (let at = 2, segments = 0; at + 4 <= file.size && segments < MOST_SEGMENTS; segments++) {
    const [mark, type, high, low] = await bytesAt(file, at, 4);
    if (mark !== 0xff || type < 0xc0) return false;
    if (type === START_OF_SCAN) return at > 2;
    at += type === 0xff ? 1 : 2 + high * 256 + low;
  }
  return false;
}

/**
 * JPEG's signature is so short that other data holds it by chance, and header carvers then cut out a slice that is no
 * picture. Such a slice is a false positive, not embedded content. Inside a JPEG, the signature cannot occur by chance.
 */
export async function isChanceJpeg(slice: Bytes, host: Bytes): Promise<boolean> {
  return (await startsLikeJpeg(slice)) && !(await startsLikeJpeg(host)) && !(await reachesScan(slice));
}
