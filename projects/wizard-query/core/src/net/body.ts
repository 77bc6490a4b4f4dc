import { MB, chunksOf, joinBytes, readBytes, type ByteStream, type Chunks } from '../bytes';
import { limitError } from '../limits';
import { ALWAYS_WHOLE } from './big-files';
import type { Guard } from './scheduler';
import { ERROR_BODY_BYTES, type Incoming, type StreamingTransport } from './transport';

const ERROR_BODY_MS = 250;

/** With `rest`, its body is only the start. Nothing may keep or share such an answer. */
export type Received = Incoming & { readonly rest?: Chunks };

interface Receiving {
  readonly limit: number;
  /** Whether its reader can take it in pieces. */
  readonly inPieces: () => Promise<unknown> | undefined;
  readonly fitsCache: (size: number) => boolean | undefined;
}

/** Reads the body of an answer that came as a stream: all of it, or the start of a big one. */
export async function receive(
  response: Awaited<ReturnType<StreamingTransport>>,
  signal: AbortSignal,
  { renew, abort }: Guard,
  { limit, inPieces, fitsCache }: Receiving,
): Promise<Received> {
  const chunks = chunksOf(response.body as ByteStream);
  signal.addEventListener('abort', chunks.close);
  if (signal.aborted) chunks.close();
  if (response.status >= 300) return { ...response, body: await readStart(chunks) };
  const declared = Number(response.headers?.['content-length'] ?? 0) || 0;
  let [renewedAt, rest]: [number, Chunks?] = [0];
  const body = await readBytes(chunks, limit, async (size) => {
    const cutting = size < renewedAt + MB ? undefined : await inPieces();
    if (cutting === undefined) return false;
    renewedAt = size;
    renew();
    const known = Math.max(size, declared);
    if (!cutting || known <= ALWAYS_WHOLE || fitsCache(known)) return false;
    if (known > limit) {
      abort();
      throw limitError('bytes', limit);
    }
    rest = { next: chunks.next, close: abort };
    return true;
  });
  return { ...response, body, rest };
}

/** What comes soon of an error's body. The status is the answer, whether or not the body ends. */
async function readStart(chunks: Chunks): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<undefined>(
    (resolve) => (timer = setTimeout(() => resolve(undefined), ERROR_BODY_MS)),
  );
  for (let size = 0; size < ERROR_BODY_BYTES;) {
    const chunk = await Promise.race([chunks.next().catch(() => undefined), late]);
    if (!chunk) break;
    parts.push(chunk);
    size += chunk.length;
  }
  clearTimeout(timer);
  chunks.close();
  return joinBytes(parts).slice(0, ERROR_BODY_BYTES);
}
