import { chunksOf, readBytes } from '../bytes';
import { WizardQueryError } from '../error';

// Small pieces, since a piece is inflated whole, up to a thousandfold, before the limit is checked.
const PIECE = 16_384;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** A zip file, or the container of older and of encrypted Office files. */
export function isArchive(body: string | Uint8Array): boolean {
  const start = typeof body === 'string' ? '' : String.fromCharCode(...body.subarray(0, 4));
  return ['PK\x03\x04', 'PK\x05\x06', '\xd0\xcf\x11\xe0'].includes(start);
}

export async function gunzip(bytes: Uint8Array, limit: number): Promise<Uint8Array> {
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= bytes.length) controller.close();
      else controller.enqueue(bytes.slice(offset, (offset += PIECE)));
    },
  });
  try {
    return await readBytes(chunksOf(pieces.pipeThrough(new DecompressionStream('gzip'))), limit);
  } catch (cause) {
    throw cause instanceof WizardQueryError ? cause : damagedGzip(cause);
  }
}

export function damagedGzip(cause: unknown): WizardQueryError {
  return new WizardQueryError(
    'parse',
    'The gzip data is damaged, cut off, or followed by other bytes. Fetch or pack the file again.',
    { cause },
  );
}
