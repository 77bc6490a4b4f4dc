const SLICE_MS = 10;

/** Runs long work in slices, so that the page stays responsive. Gives a function that stops it. */
export function inSlices(
  work: Iterator<unknown>,
  afterSlice: (isDone: boolean) => void,
): () => void {
  let timer = setTimeout(runSlice);
  function runSlice(): void {
    const deadline = performance.now() + SLICE_MS;
    let isDone = false;
    while (!isDone && performance.now() < deadline) isDone = work.next().done === true;
    if (!isDone) timer = setTimeout(runSlice);
    afterSlice(isDone);
  }
  return () => clearTimeout(timer);
}
