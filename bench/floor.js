// The bare work of a workload on one thread: no choosing, no random bytes, no ground truth.
// Usage: floor.js NEEDS.json. Prints the seconds of work, without the runtime's start.
const fs = process.getBuiltinModule("node:fs");
const newHash = () =>
  globalThis.Bun ? new Bun.CryptoHasher("sha256") : process.getBuiltinModule("node:crypto").createHash("sha256");

const { list, read, hash, write, output } = JSON.parse(fs.readFileSync(process.argv[2], "utf8"));
const buffer = new Uint8Array(2 ** 18).fill(1);
const hasher = newHash();
const start = performance.now();

function walk(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) walk(`${folder}/${entry.name}`);
    else fs.statSync(`${folder}/${entry.name}`);
  }
}
if (list) walk(list);
for (const path of read) {
  const fd = fs.openSync(path, "r");
  while (fs.readSync(fd, buffer) > 0);
  fs.closeSync(fd);
}
for (let left = hash; left > 0; left -= buffer.length) hasher.update(buffer.subarray(0, left));
if (write > 0) {
  const fd = fs.openSync(output, "w");
  for (let left = write; left > 0; left -= buffer.length) fs.writeSync(fd, buffer.subarray(0, left));
  fs.closeSync(fd);
}
console.log((performance.now() - start) / 1000);
