import type { ImapFlow } from 'imapflow';
import { personalPrefixOf } from './folder-list.ts';
import {
  atom,
  decodePath,
  encodePath,
  hasCapability,
  internalsOf,
  normalizePath,
  parseStatusList,
  sendCommand,
  type Untagged,
} from './imapflow-adapter.ts';

/** What STATUS says of a folder. */
export interface FolderStatus {
  uidValidity: string;
  uidNext: number;
  /** Differs whenever any of the items does. */
  signature: string;
  /** With HIGHESTMODSEQ it shows every change of a flag, and otherwise only the count of unread mail. */
  showsFlags: boolean;
}

export interface NotifyListener {
  /** Mail came to a folder that is not open, left it, or was flagged there. */
  onFolderChange(path: string): void;
  /** A folder was made, renamed or deleted, or events were lost. */
  onFoldersChange(): void;
}

const ITEMS = ['UIDVALIDITY', 'UIDNEXT', 'MESSAGES', 'UNSEEN'];
const MAIL_EVENTS = ['MessageNew', 'MessageExpunge', 'FlagChange'].map(atom);

/** Learns of folders without opening them: by LIST-STATUS (RFC 5819) or STATUS, and from NOTIFY (RFC 5465). */
export class FolderStatuses {
  /** The folders whose status is being asked for, with the answers so far. */
  private asked = new Map<string, FolderStatus | undefined>();
  /** The asked folders for which a STATUS with only some items came. If a full one came too, that was an event. */
  private readonly toldInPart = new Set<string>();
  private notifiedPaths: string[] = [];
  /** The last NOTIFY that was sent, and whether the server took it. */
  private notify: { key: string | undefined; isOn: boolean } | undefined;

  constructor(
    private readonly client: ImapFlow,
    private readonly listener?: NotifyListener,
  ) {
    const internals = internalsOf(client);
    const getHandler = internals.getUntaggedHandler.bind(client);
    // An event may come in the middle of any command, also of one that reads STATUS responses itself.
    internals.getUntaggedHandler = (command, attributes) =>
      command.toUpperCase() === 'STATUS'
        ? (response) => this.onStatus(response)
        : getHandler(command, attributes);
    internals.untaggedHandlers.LIST = () => listener?.onFoldersChange();
    internals.sectionHandlers.NOTIFICATIONOVERFLOW = () => {
      this.notify = { key: undefined, isOn: false };
      listener?.onFoldersChange();
    };
  }

  get isNotifying(): boolean {
    return this.notify?.isOn ?? false;
  }

  /** A folder of which the server does not tell is left out. */
  async fetch(paths: string[]): Promise<Map<string, FolderStatus | undefined>> {
    const { client } = this;
    // Gmail has one HIGHESTMODSEQ for the whole account, which says nothing of any one label.
    const hasOwnModseq = hasCapability(client, 'CONDSTORE') && !hasCapability(client, 'X-GM-EXT-1');
    const items = [...ITEMS, ...(hasOwnModseq ? ['HIGHESTMODSEQ'] : [])].map(atom);
    const asked = new Map<string, FolderStatus | undefined>(paths.map((path) => [path, undefined]));
    this.asked = asked;
    try {
      if (paths.length > 1 && hasCapability(client, 'LIST-STATUS')) {
        const attributes = [
          '',
          paths.map((path) => encodePath(client, path)),
          atom('RETURN'),
          [atom('STATUS'), items],
        ];
        await sendCommand(client, 'LIST', attributes, { LIST: () => {} });
      }
      for (const path of paths.filter((each) => !asked.get(each))) {
        await sendCommand(client, 'STATUS', [encodePath(client, path), items]);
      }
    } finally {
      this.asked = new Map();
    }
    for (const path of paths.filter((each) => this.toldInPart.delete(each) && asked.get(each))) {
      this.listener?.onFolderChange(path);
    }
    return asked;
  }

  /**
   * Asks for the events of all the user's own folders, since Dovecot 2.3 misses those of a folder that is
   * named with other than ASCII letters. Shared folders have to be named.
   */
  async askToNotify(paths: string[]): Promise<void> {
    const { client } = this;
    const shared = paths
      .filter((path) => !this.isPersonal(path))
      .map((path) => encodePath(client, path));
    const key = JSON.stringify(shared);
    this.notifiedPaths = paths;
    if (this.notify?.key !== key) {
      const groups = [
        [atom('selected-delayed'), MAIL_EVENTS],
        [atom('personal'), [...MAIL_EVENTS, atom('MailboxName')]],
        ...(shared.length > 0 ? [[atom('mailboxes'), shared, MAIL_EVENTS]] : []),
      ];
      if (this.notify) {
        // Dovecot 2.3 gives its events up to 30 seconds late once one SET has replaced another.
        await sendCommand(client, 'NOTIFY', [atom('NONE')]);
      }
      this.notify = { key, isOn: await sendCommand(client, 'NOTIFY', [atom('SET'), ...groups]) };
    }
  }

  private isPersonal(path: string): boolean {
    const { other, shared } = this.client.namespaces ?? {};
    const own = personalPrefixOf(this.client);
    const isBelow = ({ prefix }: { prefix: string }): boolean =>
      prefix.length > own.length && path.startsWith(prefix);
    return (
      path === 'INBOX' ||
      (path.startsWith(own) && ![...(other || []), ...(shared || [])].some(isBelow))
    );
  }

  /** An event names only the items that have changed. */
  private onStatus({ attributes: [name, items] = [] }: Untagged): void {
    const listed = String((name as { value?: unknown } | null | undefined)?.value ?? '');
    const path = normalizePath(this.client, decodePath(this.client, listed));
    const status = Array.isArray(items) ? parseStatus(items) : undefined;
    if (status && this.asked.has(path)) {
      this.asked.set(path, status);
    } else if (this.isNotifying && this.asked.has(path)) {
      this.toldInPart.add(path);
    } else if (this.isNotifying) {
      // Dovecot 2.3 does not encode the name in an event.
      this.listener?.onFolderChange(this.notifiedPaths.includes(listed) ? listed : path);
    }
  }
}

function parseStatus(items: Parameters<typeof parseStatusList>[0]): FolderStatus | undefined {
  const values: Record<string, number | bigint> = {};
  parseStatusList(items, (key, value) => {
    values[key] = value;
  });
  const { uidValidity, uidNext, messages, unseen, highestModseq } = values;
  if ([uidValidity, uidNext, messages, unseen].includes(undefined)) {
    return undefined;
  }
  return {
    uidValidity: String(uidValidity),
    uidNext: Number(uidNext),
    signature: [uidValidity, uidNext, messages, unseen, highestModseq].join(),
    showsFlags: Boolean(highestModseq),
  };
}
