import zlib from "node:zlib";
import { LimitError } from "../../../core/errors.js";
import { MEGABYTE } from "../../files.js";
import { MAX_UNPACKED_BYTES } from "../limits.js";

const FILE_HEADER = 0x04034b50;
const DIRECTORY_END = Buffer.from("PK\x05\x06");
const DEFLATED = 8;

/** The wanted files of a zip archive, within a limit on their size. A damaged archive throws a plain error. */
export function unzip(archive: Buffer, wanted: RegExp): Map<string, Buffer> {
  const files = new Map<string, Buffer>();
  const end = archive.lastIndexOf(DIRECTORY_END);
  if (end < 0) throw new Error("the archive is cut short");
  let room = MAX_UNPACKED_BYTES;
  let entry = archive.readUInt32LE(end + 16);
  for (let remaining = archive.readUInt16LE(end + 10); remaining > 0; remaining--) {
    const [method, nameLength, extraLength, commentLength] = [10, 28, 30, 32].map((at) =>
      archive.readUInt16LE(entry + at),
    );
    const [checksum, packedSize, size, header] = [16, 20, 24, 42].map((at) => archive.readUInt32LE(entry + at));
    const name = archive.toString("utf8", entry + 46, entry + 46 + nameLength);
    entry += 46 + nameLength + extraLength + commentLength;
    if (!wanted.test(name)) continue;
    room -= Math.max(size, packedSize);
    if (room < 0)
      throw new LimitError(`the workbook unpacks to more than the limit of ${MAX_UNPACKED_BYTES / MEGABYTE} MB`);
    const start = header + 30 + archive.readUInt16LE(header + 26) + archive.readUInt16LE(header + 28);
    const packed = archive.subarray(start, start + packedSize);
    const content = method === DEFLATED ? zlib.inflateRawSync(packed, { maxOutputLength: size + 1 }) : packed;
    if (zlib.crc32(content) !== checksum) throw new Error(`${name} is damaged`);
    files.set(name, content);
  }
  return files;
}

/** Files as a zip stream: uncompressed, and with an empty directory, which a streaming reader does not consult. */
export function zipStream(files: ReadonlyMap<string, Buffer>): Buffer {
  const parts = [...files].flatMap(([name, content]) => {
    const header = Buffer.alloc(30);
    header.writeUInt32LE(FILE_HEADER);
    header.writeUInt32LE(content.length, 18);
    header.writeUInt32LE(content.length, 22);
    header.writeUInt16LE(Buffer.byteLength(name), 26);
    return [header, Buffer.from(name), content];
  });
  return Buffer.concat([...parts, DIRECTORY_END, Buffer.alloc(18)]);
}
