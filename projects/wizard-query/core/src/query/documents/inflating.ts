import type { Chunks } from '../../bytes';
import { damagedGzip } from '../../formats/gunzip';
import { awaitedLater } from '../../net/scheduler';
import { nextTask } from '../../next-task';

// A piece is inflated whole, up to a thousandfold.
const PIECE = 32_768;
const STARVED = Symbol('starved');

/** Unpacks gzip, no further than it is read. Node's streams would take in all that they are offered. */
export function inflating(packed: Chunks): Chunks {
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let held: Uint8Array = new Uint8Array();
  let feeding: Promise<typeof STARVED> | undefined;
  let isOver = false;

  async function feed(): Promise<typeof STARVED> {
    const chunk = held.length > 0 ? held : await packed.next();
    held = chunk?.subarray(PIECE) ?? held;
    isOver = !chunk;
    // A fault in the data shows where it is read.
    await (chunk ? writer.write(chunk.slice(0, PIECE)) : writer.close()).catch(
      () => (isOver = true),
    );
    feeding = undefined;
    return STARVED;
  }

  return {
    close: packed.close,
    async next() {
      const reading = reader.read().catch((cause: unknown) => {
        throw damagedGzip(cause);
      });
      // What is ready comes within a few ticks.
      let read = await Promise.race([reading, soon()]);
      while (read === STARVED) {
        read = await Promise.race([reading, nextTask().then((): typeof STARVED => STARVED)]);
        if (read === STARVED)
          read = await (isOver
            ? reading
            : Promise.race([reading, (feeding ??= awaitedLater(feed()))]));
      }
      return read.value;
    },
  };
}

async function soon(): Promise<typeof STARVED> {
  for (let tick = 0; tick < 6; tick++) await Promise.resolve();
  return STARVED;
}
