// SQLite keeps its latest commits in a -wal file: a header, then frames of one page each. See sqlite.org/fileformat2.html.

export const LOG_HEADER = 32;
const FRAME_HEADER = 24;
/** Its lowest bit says whether checksums read the words as big-endian. */
const MAGIC = 0x377f0682;

type Checksum = [number, number];

function checksumOf(bytes: Buffer, [first, second]: Checksum, isBigEndian: boolean): Checksum {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; at += 8) {
    first = (first + words.getUint32(at, !isBigEndian) + second) >>> 0;
    second = (second + words.getUint32(at + 4, !isBigEndian) + first) >>> 0;
  }
  return [first, second];
}

/** The frames up to the last whole commit. What follows is being written, or is left from an earlier round. */
function committedFrames(log: Buffer): Buffer[] {
  if (log.length < LOG_HEADER || (log.readUInt32BE(0) | 1) !== (MAGIC | 1)) return [];
  const isBigEndian = log.readUInt32BE(0) !== MAGIC;
  const frameSize = FRAME_HEADER + log.readUInt32BE(8);
  const salt = log.subarray(16, 24);
  let sum = checksumOf(log.subarray(0, 24), [0, 0], isBigEndian);
  const isSumAt = (bytes: Buffer, at: number): boolean =>
    bytes.readUInt32BE(at) === sum[0] && bytes.readUInt32BE(at + 4) === sum[1];
  if (!isSumAt(log, 24)) return [];
  const frames: Buffer[] = [];
  for (let at = LOG_HEADER; at + frameSize <= log.length; at += frameSize) {
    const frame = log.subarray(at, at + frameSize);
    sum = checksumOf(frame.subarray(FRAME_HEADER), checksumOf(frame.subarray(0, 8), sum, isBigEndian), isBigEndian);
    if (!frame.subarray(8, 16).equals(salt) || !isSumAt(frame, 16)) break;
    frames.push(frame);
  }
  return frames.slice(0, frames.findLastIndex((frame) => pagesAfter(frame) > 0) + 1);
}

/** The size of the database, which only the last frame of a commit gives. */
const pagesAfter = (frame: Buffer): number => frame.readUInt32BE(4);

/** The bytes of a database with its log's commits in them. */
export function withLogApplied(database: Buffer, log: Buffer): Buffer {
  const frames = committedFrames(log);
  const last = frames.at(-1);
  if (!last) return database;
  const pageSize = last.length - FRAME_HEADER;
  const whole = Buffer.concat([database], pagesAfter(last) * pageSize);
  for (const frame of frames) {
    const start = (frame.readUInt32BE(0) - 1) * pageSize;
    if (start < whole.length) frame.copy(whole, start, FRAME_HEADER);
  }
  return whole;
}
