import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2';

const words = (list: string): Set<string> => new Set(list.split(' '));

const NEVER_SHOWN = words('script style title template noembed noframes xml');
const WITHOUT_CONTENT = words('area base br col embed hr img input link meta source track wbr');
const CELLS = words('td th');
const BLOCKS = words(
  'address article aside blockquote br caption center dd details div dl dt fieldset figcaption ' +
    'figure footer form h1 h2 h3 h4 h5 h6 header hr li main nav ol option p pre section summary ' +
    'table tr ul',
);
const HIDING_STYLE = /(?:^|;)\s*(?:display\s*:\s*none|visibility\s*:\s*hidden)/i;

/** The text that a reader of this HTML sees, with a line break between blocks. */
export function htmlToText(html: string): string {
  const collector = new TextCollector(html);
  // The bare tokenizer keeps no stack of open tags, so deep nesting costs nothing extra.
  const tokenizer = new Tokenizer({ decodeEntities: true }, collector);
  tokenizer.write(html);
  tokenizer.end();
  return collector.pieces
    .join('')
    .replace(/ {2,}/g, ' ')
    .replace(/ ?\n ?/g, '\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

class TextCollector implements TokenizerCallbacks {
  readonly pieces: string[] = [];
  private tag = { name: '', isHidden: false };
  private attribute = { name: '', value: '' };
  /** The element being passed over, and where its text began in case it never closes. */
  private hidden: { name: string; depth: number; firstPiece: number } | undefined;
  private preformatted = 0;

  constructor(private readonly html: string) {}

  ontext(start: number, end: number): void {
    const text = this.html.slice(start, end);
    this.pieces.push(this.preformatted > 0 ? text : text.replace(/[ \t\r\n\f]+/g, ' '));
  }

  ontextentity(codePoint: number): void {
    this.pieces.push(String.fromCodePoint(codePoint));
  }

  onopentagname(start: number, end: number): void {
    const name = this.html.slice(start, end).toLowerCase();
    this.tag = { name, isHidden: NEVER_SHOWN.has(name) };
  }

  onattribname(start: number, end: number): void {
    this.attribute = { name: this.html.slice(start, end).toLowerCase(), value: '' };
  }

  onattribdata(start: number, end: number): void {
    if (this.attribute.name === 'style') {
      this.attribute.value += this.html.slice(start, end);
    }
  }

  onattribend(): void {
    const { name, value } = this.attribute;
    this.tag.isHidden ||= name === 'hidden' || HIDING_STYLE.test(value);
  }

  onopentagend(): void {
    const { name, isHidden } = this.tag;
    if (this.hidden?.name === name) {
      this.hidden.depth += 1;
    } else if (isHidden && !this.hidden && !WITHOUT_CONTENT.has(name)) {
      this.hidden = { name, depth: 1, firstPiece: this.pieces.length };
    }
    this.preformatted += name === 'pre' ? 1 : 0;
    this.separate(name);
  }

  onselfclosingtag(): void {
    this.separate(this.tag.name);
  }

  onclosetag(start: number, end: number): void {
    const name = this.html.slice(start, end).toLowerCase();
    this.preformatted -= name === 'pre' && this.preformatted > 0 ? 1 : 0;
    this.separate(name);
    if (this.hidden?.name === name) {
      this.hidden.depth -= 1;
      if (this.hidden.depth === 0) {
        this.pieces.length = this.hidden.firstPiece;
        this.hidden = undefined;
      }
    }
  }

  /** An unclosed hidden paragraph ends by itself in a browser, so its text is kept; code is not. */
  onend(): void {
    if (this.hidden?.name === 'style' || this.hidden?.name === 'script') {
      this.pieces.length = this.hidden.firstPiece;
    }
  }

  onattribentity(): void {}
  oncdata(): void {}
  oncomment(): void {}
  ondeclaration(): void {}
  onprocessinginstruction(): void {}

  private separate(name: string): void {
    if (BLOCKS.has(name)) {
      this.pieces.push('\n');
    } else if (CELLS.has(name)) {
      this.pieces.push(' ');
    }
  }
}
