const LENGTH = 4;
const SLOTS = 1 << 17;

/**
 * Which runs of four characters a long text holds. A term with a run that is not among them cannot
 * be in the text, which spares a search. Runs may share a slot, so the converse does not hold.
 */
export class Grams {
  private readonly bits = new Uint8Array(SLOTS / 8);

  constructor(text: string) {
    for (let index = 0; index + LENGTH <= text.length; index += 1) {
      const slot = slotAt(text, index);
      this.bits[slot >> 3] = (this.bits[slot >> 3] ?? 0) | (1 << (slot & 7));
    }
  }

  mayHold(term: string): boolean {
    for (let index = 0; index + LENGTH <= term.length; index += 1) {
      const slot = slotAt(term, index);
      if (((this.bits[slot >> 3] ?? 0) & (1 << (slot & 7))) === 0) {
        return false;
      }
    }
    return true;
  }
}

function slotAt(text: string, start: number): number {
  let hash = 0;
  for (let index = start; index < start + LENGTH; index += 1) {
    hash = Math.imul(hash + text.charCodeAt(index), 0x9e3779b1);
  }
  return (hash >>> 15) % SLOTS;
}
