import type { JSX } from 'preact';
import type { MailContent } from '../../../native-host/api/notification.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { Banner, ProblemBanner } from '../controls/banner.tsx';
import { ExternalLink } from '../controls/external-link.tsx';
import { Icon } from '../controls/icon.tsx';

const OPENED_SCHEMES = ['http:', 'https:', 'mailto:'];

/** A link in plain text. Brackets belong to it where they are paired, and punctuation at its end does not. */
const ADDRESS_IN_TEXT =
  /((?:https?:\/\/|mailto:)(?:[^\s<>"()[\]]|\([^\s<>"()]{0,200}\)|\[[^\s<>"[\]]{0,200}\]){1,4000}(?<![.,;:!?']))/i;

/** The host puts a combining stroke after each character that the mail strikes out. */
const STRUCK_OUT = /((?:\S\u0336 ?)*\S\u0336)/u;

/** A list with more links than this starts folded. */
const FEW_LINKS = 5;

/** A mail's files by name, its text, and its links. It loads nothing from the sender. */
export function MailText({ mail }: { mail: MailContent }): JSX.Element {
  const { attachments, text, isCut, links, problem } = mail;
  return (
    <>
      {attachments.length > 0 && (
        <ul class="attachments" aria-label={say('attachments', attachments.length)}>
          {attachments.map((name, index) => (
            <li key={`${index} ${name}`}>
              <Icon name="clip" />
              <bdi>{displayLine(name) || say('namelessFile')}</bdi>
            </li>
          ))}
        </ul>
      )}
      <ProblemBanner problem={problem} />
      {text === '' && <p class="hint">{say('noText')}</p>}
      {text && (
        <pre dir="auto">
          {text
            .split(ADDRESS_IN_TEXT)
            .map((piece, index) =>
              index % 2 === 1 ? (
                <Address key={`${index} ${piece}`} url={piece} />
              ) : (
                withStrokes(piece)
              ),
            )}
        </pre>
      )}
      {isCut && <Banner tone="note">{say('textCut')}</Banner>}
      {links.length > 0 && (
        <details class="links" open={links.length <= FEW_LINKS}>
          <summary>{say('links', links.length)}</summary>
          <ul>
            {links.map((link) => (
              <li key={`${link.text} ${link.url}`}>
                {link.text && <bdi>{displayLine(link.text)}</bdi>}
                <Address url={link.url} />
              </li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}

function withStrokes(text: string): (JSX.Element | string)[] {
  return text
    .split(STRUCK_OUT)
    .map((piece, index) =>
      index % 2 === 1 ? <s key={`${index} ${piece}`}>{piece.replaceAll('\u0336', '')}</s> : piece,
    );
}

/** Shows where a link really leads: its host as the browser reads it, with no user name to pose as one. */
function Address({ url }: { url: string }): JSX.Element {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !OPENED_SCHEMES.includes(parsed.protocol)) {
    return <bdi class="address">{displayLine(url, 200)}</bdi>;
  }
  parsed.username = '';
  parsed.password = '';
  const { href, host, protocol } = parsed;
  const start = host ? `${protocol}//` : '';
  return (
    <ExternalLink href={href}>
      <bdi class="address" dir="ltr">
        {start}
        <strong>{host}</strong>
        {displayLine(href.slice(start.length + host.length), 120)}
      </bdi>
    </ExternalLink>
  );
}
