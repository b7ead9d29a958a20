// Files as a ZIP archive without compression, so that a study's pages stay beside each other.

const UTF8_NAMES = 0x800;
const VERSION = 20;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
});

/** @param {Uint8Array} bytes */
const crcOf = (bytes) =>
  ~bytes.reduce((crc, byte) => (crc >>> 8) ^ (CRC_TABLE[(crc ^ byte) & 0xff] ?? 0), ~0);

/** Little-endian fields of 16 and of 32 bits. @type {(...values: number[]) => number[]} */
const short = (...values) => values.flatMap((value) => [value & 0xff, (value >>> 8) & 0xff]);
/** @type {(...values: number[]) => number[]} */
const long = (...values) => values.flatMap((value) => short(value, value >>> 16));

/** The time and the date as MS-DOS wrote them. @param {Date} now */
const stampOf = (now) =>
  short(
    (now.getHours() << 11) | (now.getMinutes() << 5),
    ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate(),
  );

/** @param {{ name: string, content: Blob }[]} files under 4 GB in all */
export async function zipOf(files) {
  const [entries, directory] = /** @type {[BlobPart[], number[]]} */ ([[], []]);
  let offset = 0;
  for (const { name, content } of files) {
    const letters = new TextEncoder().encode(name);
    const crc = crcOf(new Uint8Array(await content.arrayBuffer()));
    const facts = [
      ...short(VERSION, UTF8_NAMES, 0),
      ...stampOf(new Date()),
      ...long(crc, content.size, content.size),
      ...short(letters.length, 0),
    ];
    const header = Uint8Array.of(...long(0x04034b50), ...facts, ...letters);
    entries.push(header, content);
    directory.push(...long(0x02014b50), ...short(VERSION), ...facts, ...short(0, 0, 0));
    directory.push(...long(0, offset), ...letters);
    offset += header.length + content.size;
  }
  const counts = short(0, 0, files.length, files.length);
  const end = [...long(0x06054b50), ...counts, ...long(directory.length, offset), ...short(0)];
  return new Blob([...entries, Uint8Array.from(directory), Uint8Array.from(end)]);
}
