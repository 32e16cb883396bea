import type { JSX } from 'preact';
import browser from 'webextension-polyfill';
import { say } from '../../words.ts';
import { ExternalLink } from '../controls/external-link.tsx';
import { status } from '../state/data.ts';

const HELP_PAGES = ['rules', 'everyday', 'troubleshooting', 'privacy'] as const;

export function About(): JSX.Element {
  const own = browser.runtime.getManifest().version;
  const host = status.value.value?.version ?? own;
  return (
    <p class="hint about">
      <span>{host === own ? say('version', own) : say('versions', own, host)}</span>
      {HELP_PAGES.map((page) => (
        <ExternalLink key={page} href={browser.runtime.getURL(`help/${page}.html`)}>
          {say(`help_${page}`)}
        </ExternalLink>
      ))}
    </p>
  );
}
