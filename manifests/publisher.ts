import written from './publisher.json' with { type: 'json' };

/** What only the project's owner can fill in, as docs/publishing.md describes. An empty text is not known yet. */
export interface Publisher {
  /** Such as https://github.com/OWNER/rulie. Its releases hold the downloads. */
  repository: string;
  chromeStoreId: string;
  /** `listed` on addons.mozilla.org, or `unlisted`: signed by Mozilla, and downloaded from the releases. */
  firefoxChannel: string;
}

export const PUBLISHER: Publisher = written;

/** Only an unlisted add-on may say where its updates are. */
export function firefoxUpdateUrl({ repository, firefoxChannel }: Publisher): string | undefined {
  return repository && firefoxChannel === 'unlisted'
    ? `${repository}/releases/latest/download/updates.json`
    : undefined;
}

export function findPublisherFault(publisher: Publisher): string | undefined {
  const { repository, chromeStoreId, firefoxChannel } = publisher;
  if (!/^(https:\/\/[\w.-]+\/[\w.-]+\/[\w.-]+(?<!\.git))?$/.test(repository)) {
    return '"repository" must be empty, or like https://github.com/OWNER/rulie, with no ".git" or "/" at its end.';
  }
  if (!/^([a-p]{32})?$/.test(chromeStoreId)) {
    return '"chromeStoreId" must be empty, or the 32 letters that the store\'s dashboard shows as the item\'s ID.';
  }
  return ['listed', 'unlisted'].includes(firefoxChannel)
    ? undefined
    : '"firefoxChannel" must be "listed" or "unlisted".';
}
