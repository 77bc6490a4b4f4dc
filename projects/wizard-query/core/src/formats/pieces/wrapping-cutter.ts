import { faultOf, type Cut, type Cutter, type Fault } from './cutter';

// An error quotes so much of what follows its fault.
const CONTEXT = 200;
// Without a cut in so much text, a fault may have hidden the ends of the items.
const SUSPECT_LENGTH = 2_000_000;

/**
 * For formats whose items stand inside something: each piece is wrapped anew, and goes to the usual
 * reader. So it has the same repairs and errors as the whole file.
 */
export abstract class WrappingCutter implements Cutter {
  /** What stands before the next piece, on one line. */
  protected opening = '';

  /** Reads the whole items at the start of a text, if it has any. With `endsThere`, a fault follows the text. */
  protected abstract cutItems(
    text: string,
    line: number,
    endsThere: boolean,
  ): Promise<Cut | undefined>;

  /** Reads a text as the rest of the file. With `isTrial`, it is only to show its fault. */
  protected abstract readRest(text: string, line: number, isTrial: boolean): Promise<Cut>;

  async cut(text: string, isLast: boolean, line: number): Promise<Cut> {
    let fault: Fault | undefined;
    try {
      if (isLast) return await this.readRest(text, line, false);
      const cut = await this.cutItems(text, line, false);
      if (cut ?? text.length < SUSPECT_LENGTH) return cut ?? { length: 0 };
    } catch (error) {
      fault = faultOf(error, text, this.opening.length);
    }
    if (!isLast) {
      fault = await this.readRest(text, line, true).then(
        () => undefined,
        (error: unknown) => faultOf(error, text, this.opening.length),
      );
      // The end of the text in hand is not that of the file.
      if (
        !fault ||
        text.length - fault.offset < CONTEXT ||
        /the (?:text|file) ends/.test(fault.error.message)
      )
        return { length: 0 };
    }
    const before = text.slice(0, fault?.offset);
    const cut = await this.cutItems(before, line, true).catch(() =>
      this.cutItems(before, line, false),
    );
    return { length: 0, ...cut, fault };
  }
}
