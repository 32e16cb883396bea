import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2';

const words = (list: string): Set<string> => new Set(list.split(' '));

const CODE = words('script style');
const RAW_TEXT = ['title', 'textarea', 'iframe', 'noembed', 'noframes'];
const NEVER_SHOWN = words('title template noembed noframes xml');
/** Elements whose end tag may be left out, since the next of their kind ends them. */
const ENDED_BY_SIBLING = words('li dt dd option');
const WITHOUT_CONTENT = words('area base br col embed hr img input link meta source track wbr');
const CELLS = words('td th');
const BLOCKS = words(
  'address article aside blockquote br caption center dd details div dl dt fieldset figcaption ' +
    'figure footer form h1 h2 h3 h4 h5 h6 header hr li main nav ol option p pre section summary ' +
    'table tr ul',
);
const HIDING_STYLE = /(?:^|;)\s*(?:display\s*:\s*none|visibility\s*:\s*hidden)/i;
const STRUCK = words('s del strike');
const STRIKING_STYLE = /text-decoration[\w-]*\s*:[^;]*line-through/i;
/** What Firefox Relay and addy.io put around a mail is no part of its text. */
const BANNER_ID = /^(?:relay-email-(?:header|footer)|banner-info)$/;

/** The text that a reader of this HTML sees, with a line break between blocks. */
export function htmlToText(source: string): string {
  return readHtml(source).text;
}

/**
 * The preheader is hidden text above all else, which a sender writes for the preview in a list of mail.
 * With `marksStruck`, each character that is struck out is followed by a combining stroke.
 */
export function readHtml(
  source: string,
  { marksStruck } = { marksStruck: false },
): { text: string; preheader: string } {
  const html = withoutOpenRawText(source);
  const collector = new TextCollector(html, marksStruck);
  // The bare tokenizer keeps no stack of open tags, so deep nesting costs nothing extra.
  const tokenizer = new Tokenizer({ decodeEntities: true }, collector);
  tokenizer.write(html);
  tokenizer.end();
  return { text: joinPieces(collector.pieces), preheader: collector.preheader };
}

function joinPieces(pieces: string[]): string {
  return pieces
    .join('')
    .replace(/ {2,}/g, ' ')
    .replace(/ ?\n ?/g, '\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

/** Drops a tag like <title> that is never closed. The tokenizer would take all after it for its text. */
function withoutOpenRawText(html: string): string {
  return RAW_TEXT.reduce((rest, name) => {
    const opening = `<${name}(?:\\s[^<>]{0,500})?`;
    const isClosed = new RegExp(`</${name}`, 'i').test(rest);
    return rest.replace(new RegExp(`${opening}/${isClosed ? '' : '?'}>`, 'gi'), '');
  }, html);
}

class TextCollector implements TokenizerCallbacks {
  readonly pieces: string[] = [];
  preheader = '';
  private isAtTop = true;
  /** A foreign element is no part of what the sender wrote to be read, hidden or not. */
  private tag = { name: '', isHidden: false, isForeign: false, isStruck: false };
  private attribute = { name: '', value: '' };
  /** The element being passed over, and where its text began in case it never closes. */
  private hidden:
    | { name: string; depth: number; firstPiece: number; mayBePreheader: boolean }
    | undefined;
  private struck: { name: string; depth: number; firstPiece: number } | undefined;
  private isInCode = false;
  private preformatted = 0;

  private readonly closedCode: Set<string>;

  constructor(
    private readonly html: string,
    private readonly marksStruck: boolean,
  ) {
    this.closedCode = new Set([...CODE].filter((name) => new RegExp(`</${name}`, 'i').test(html)));
  }

  ontext(start: number, end: number): void {
    const text = this.isInCode ? '' : this.html.slice(start, end);
    this.isAtTop &&= this.hidden !== undefined || text.trim() === '';
    this.pieces.push(this.preformatted > 0 ? text : text.replace(/[ \t\r\n\f]+/g, ' '));
  }

  ontextentity(codePoint: number): void {
    this.pieces.push(String.fromCodePoint(codePoint));
  }

  onopentagname(start: number, end: number): void {
    const name = this.html.slice(start, end).toLowerCase();
    this.tag = {
      name,
      isHidden: false,
      isForeign: NEVER_SHOWN.has(name),
      isStruck: STRUCK.has(name),
    };
  }

  onattribname(start: number, end: number): void {
    this.attribute = { name: this.html.slice(start, end).toLowerCase(), value: '' };
  }

  onattribdata(start: number, end: number): void {
    if (this.attribute.name === 'style' || this.attribute.name === 'id') {
      this.attribute.value += this.html.slice(start, end);
    }
  }

  onattribend(): void {
    const { name, value } = this.attribute;
    this.tag.isHidden ||= name === 'hidden' || HIDING_STYLE.test(value);
    this.tag.isStruck ||= this.marksStruck && STRIKING_STYLE.test(value);
    this.tag.isForeign ||= name === 'id' && BANNER_ID.test(value);
  }

  onopentagend(): void {
    const { name, isHidden, isForeign } = this.tag;
    const endsParagraph = this.hidden?.name === 'p' && BLOCKS.has(name) && name !== 'br';
    if (endsParagraph || (this.hidden?.name === name && ENDED_BY_SIBLING.has(name))) {
      this.endHidden();
    }
    this.isInCode ||= CODE.has(name);
    if (this.hidden?.name === name) {
      this.hidden.depth += 1;
    } else if ((isHidden || isForeign) && !this.hidden && !WITHOUT_CONTENT.has(name)) {
      this.hidden = { name, depth: 1, firstPiece: this.pieces.length, mayBePreheader: !isForeign };
    }
    if (this.struck?.name === name) {
      this.struck.depth += 1;
    } else if (
      this.marksStruck &&
      this.tag.isStruck &&
      !this.struck &&
      !WITHOUT_CONTENT.has(name)
    ) {
      this.struck = { name, depth: 1, firstPiece: this.pieces.length };
    }
    this.preformatted += name === 'pre' ? 1 : 0;
    this.separate(name);
  }

  onselfclosingtag(): void {
    // Browsers ignore the slash here, and read on to the end tag if there is one.
    this.isInCode ||= CODE.has(this.tag.name) && this.closedCode.has(this.tag.name);
    this.separate(this.tag.name);
  }

  onclosetag(start: number, end: number): void {
    const name = this.html.slice(start, end).toLowerCase();
    this.preformatted -= name === 'pre' && this.preformatted > 0 ? 1 : 0;
    this.separate(name);
    this.isInCode &&= !CODE.has(name);
    if (this.struck?.name === name) {
      this.struck.depth -= 1;
      this.endStruck(this.struck);
    }
    if (this.hidden?.name === name) {
      this.hidden.depth -= 1;
      if (this.hidden.depth === 0) {
        this.endHidden();
      }
    }
  }

  /** The text of a hidden element that never closed is kept: a browser ends it with its parent. */
  onend(): void {}
  onattribentity(): void {}
  oncdata(): void {}
  oncomment(): void {}
  ondeclaration(): void {}
  onprocessinginstruction(): void {}

  private endStruck({ depth, firstPiece }: { depth: number; firstPiece: number }): void {
    if (depth === 0) {
      this.pieces.push(this.pieces.splice(firstPiece).join('').replace(/\S/gu, '$&\u0336'));
      this.struck = undefined;
    }
  }

  private endHidden(): void {
    const dropped = this.pieces.splice(this.hidden?.firstPiece ?? this.pieces.length);
    if (this.isAtTop && this.hidden?.mayBePreheader) {
      this.preheader ||= joinPieces(dropped);
    }
    this.hidden = undefined;
  }

  private separate(name: string): void {
    if (BLOCKS.has(name)) {
      this.pieces.push('\n');
    } else if (CELLS.has(name)) {
      this.pieces.push(' ');
    }
  }
}
