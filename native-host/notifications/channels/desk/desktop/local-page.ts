import type { MailContent, MailSummary } from '../../../../api/notification.ts';
import { escapeMarkup } from '../../../../base/display-text.ts';
import { explanationOf } from '../../../../base/errors.ts';
import { type Locale, render } from '../../../../words/render.ts';
import { phrase, type Words } from '../../../../words/words.ts';
import { addressOf } from '../../../wording/wording.ts';

const STYLE = `
  :root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
  body { max-width: 46rem; margin: 2.5rem auto; padding: 0 1.25rem; overflow-wrap: anywhere; }
  h1 { font-size: 1.35rem; margin: 0 0 .25rem; }
  h2 { font-size: 1rem; margin: 0; }
  p { margin: 0; opacity: .72; }
  pre { font: inherit; white-space: pre-wrap; margin: .75rem 0 0; }
  article { border-top: 1px solid #8884; padding: 1rem 0; }
  h1 + article { margin-top: 1rem; }`;

type Shown = MailSummary & Partial<MailContent>;

export interface LocalPage {
  heading: Words;
  mails: Shown[];
  remark: Words;
}

/** A page for when no browser has Rulie's own. It can run no script and load nothing. */
export function renderLocalPage({ heading, mails, remark }: LocalPage, locale: Locale): string {
  const markup = (words: Words): string => escapeMarkup(render(words, locale));
  return `<!doctype html>
<html lang="${locale.language}">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="referrer" content="no-referrer">
<title>${markup(heading)}</title>
<style>${STYLE}</style>
<h1 dir="auto">${markup(heading)}</h1>
${mails.map((mail) => renderMail(mail, locale)).join('\n')}
<pre>${markup(remark)}</pre>
</html>`;
}

function renderMail(mail: Shown, locale: Locale): string {
  const markup = (words: Words): string => escapeMarkup(render(words, locale));
  const { from, subject, account, arrivedAt, target, text, problem } = mail;
  const words = markup(subject || phrase('noSubject'));
  const href = 'url' in target && escapeMarkup(target.url).replaceAll('"', '&quot;');
  const arrival = new Date(arrivedAt).toLocaleString(
    locale.language === 'en' ? undefined : locale.language,
  );
  const facts = [from.name, addressOf(mail), phrase('page_to', account), arrival];
  const body = text ?? (problem && explanationOf(problem));
  return `<article>
<h2 dir="auto">${href ? `<a href="${href}">${words}</a>` : words}</h2>
<p>${facts
    .filter(Boolean)
    .map((fact) => `<bdi>${markup(fact)}</bdi>`)
    .join(' · ')}</p>
${body ? `<pre dir="auto">${markup(body)}</pre>` : ''}
</article>`;
}
