import { limitError } from './limits';

export const MB = 1_048_576;

export type ByteStream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** Bytes as they come. `next` gives nothing at their end. */
export interface Chunks {
  readonly next: () => Promise<Uint8Array | undefined>;
  readonly close: () => void;
}

export function chunksOf(stream: ByteStream): Chunks {
  // Safari cannot iterate over its own streams.
  const reader = 'getReader' in stream ? stream.getReader() : stream[Symbol.asyncIterator]();
  return {
    async next() {
      const { done, value } = (await ('read' in reader ? reader.read() : reader.next())) as {
        done?: boolean;
        value: Uint8Array | string;
      };
      if (done) return undefined;
      return typeof value === 'string' ? new TextEncoder().encode(value) : value;
    },
    close() {
      // A stream of Node's would first wait for its next chunk.
      (stream as { destroy?: () => void }).destroy?.();
      void ('read' in reader ? reader.cancel() : reader.return?.())?.catch(() => undefined);
    },
  };
}

/** Reads to the end, or until it `isEnough`, and stops as soon as it passes the limit. */
export async function readBytes(
  chunks: Chunks,
  limit: number,
  isEnough?: (size: number) => boolean | Promise<boolean>,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for (let chunk; (chunk = await chunks.next());) {
    if ((size += chunk.length) > limit) {
      chunks.close();
      throw limitError('bytes', limit);
    }
    parts.push(chunk);
    if (await isEnough?.(size)) break;
  }
  return joinBytes(parts);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const bytes = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
  parts.reduce((offset, part) => {
    bytes.set(part, offset);
    return offset + part.length;
  }, 0);
  return bytes;
}
