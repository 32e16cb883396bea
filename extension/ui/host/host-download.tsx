import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import browser, { type Runtime } from 'webextension-polyfill';
import { chooseArchive, downloadUrl } from '../../../native-host/api/downloads.ts';
import { say } from '../../words.ts';
import { Command } from '../controls/command.tsx';

/** How to get the host that fits this extension and this computer. */
export function HostDownload(): JSX.Element | null {
  const [platform, setPlatform] = useState<Runtime.PlatformInfo>();
  useEffect(() => void browser.runtime.getPlatformInfo().then(setPlatform), []);
  if (!platform) {
    return null;
  }
  const { version, homepage_url: repository } = browser.runtime.getManifest();
  const archive = chooseArchive(version, platform);
  const isWindows = platform.os === 'win';
  const fromSource = isWindows
    ? 'powershell -ExecutionPolicy Bypass -File install\\install.ps1'
    : 'install/install.sh';
  return (
    <>
      {archive ? (
        <ol class="host-steps">
          <li>
            {say(repository ? 'downloadHost' : 'findHost')}
            {repository ? (
              <a
                class="button primary"
                href={downloadUrl(repository, version, archive)}
                target="_blank"
                rel="noreferrer"
              >
                {archive}
              </a>
            ) : (
              <Command text={archive} />
            )}
          </li>
          <li>
            {say(isWindows ? 'unpackOnWindows' : 'unpackAndRun')}
            {!isWindows && <Command text="sh install.sh" />}
          </li>
        </ol>
      ) : (
        <p>{say('noHostDownload')}</p>
      )}
      <p class="hint">{say('installHint', fromSource, 'rulie install')}</p>
    </>
  );
}
