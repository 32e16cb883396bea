import { readdirSync, readFileSync } from 'node:fs';
import { Marked } from 'marked';
import type { Plugin } from 'vite';

const STYLE = `
  :root { color-scheme: light dark; font: 16px / 1.55 system-ui, sans-serif }
  body { background: Canvas; color: CanvasText }
  a { color: light-dark(#0b6b66, #5fd4c9) }
  main { max-width: 50em; margin: 2em auto; padding: 0 1em }
  table { border-collapse: collapse; margin: 1em 0 }
  td, th { padding: 0.4em 0.8em 0.4em 0; border-top: 1px solid #8885; text-align: start; vertical-align: top }
  pre { padding: 0.8em; overflow-x: auto; background: #8882 }
  code { font-size: 0.9em }`;

/** Puts the manual into the extension, so that its help links need no web site. */
export const helpPages: Plugin = {
  name: 'help-pages',
  generateBundle() {
    for (const name of readdirSync('docs').filter((each) => each.endsWith('.md'))) {
      const source = renderPage(readFileSync(`docs/${name}`, 'utf8'));
      this.emitFile({ type: 'asset', fileName: `help/${name.replace(/md$/, 'html')}`, source });
    }
  },
};

function renderPage(markdown: string): string {
  const marked = new Marked({
    renderer: {
      heading({ text, tokens, depth }) {
        const id = text
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-');
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
    },
    walkTokens(token) {
      if (token.type === 'link') {
        token.href = token.href.replace(/^([\w-]+)\.md/, '$1.html');
      }
    },
  });
  const [, title] = /^# (.*)/.exec(markdown) ?? [];
  const head = `<meta charset="utf-8"><title>${title} – Rulie</title><style>${STYLE}</style>`;
  return `<!doctype html><html lang="en">${head}<main>${marked.parse(markdown, { async: false })}</main></html>`;
}
