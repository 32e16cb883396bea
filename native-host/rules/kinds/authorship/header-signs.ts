import { forwarderOf, type MailHeaders, senderAddressOf, type WholeHeader } from '../../mail.ts';
import { siteOf } from '../../parties/parties.ts';

// Each `find` gives the header, or the name of the program, that is the sign.

/** Set by trackers, forges, monitors and social networks on their notifications. */
const SERVICE =
  /^x-(github|gitlab|gitea|forgejo|bitbucket|jira|atlassian|bugzilla|redmine|trac|gerrit|phabricator|launchpad|discourse|jenkins|cron|sentry|nagios|facebook|linkedin|twitter|slack|amz-sns|notifications)(-|$)/;

/** Set by programs that send campaigns to lists of subscribers. */
const CAMPAIGN =
  /^x-(\w*campaign|mailing(-?id)?$|newsletter|mc-user|phplist|listmonk|elq|marketo|roving|emarsys|beehiiv|mailerlite|cm-messageid)/;
const CAMPAIGN_PROGRAM =
  /mailchimp|phplist|mailerlite|mailpoet|sendy|acymailing|cleverreach|constant contact|getresponse|aweber|inxmail|createsend|newsletter/i;

/** Set by services that send a program's mail. People's own providers set Feedback-ID too. */
const SENDING_SERVICE =
  /^x-(sg-e?id|ses-outgoing|mailgun-(sid|sending-ip|tag|variables)|mandrill-user|msfbl|pm-message-id|sib-id|mailin-eid|mj-mid|csa-complaints|sfmc-stack|hs-cid|binding|job)$/;

const BOUNCE_ADDRESS = /^<?bounces?[-+_.@]|@(\w+[-.])?bounces?\./i;

const MAIL_PROGRAM =
  /outlook|thunderbird|mozilla|apple mail|i(phone|pad) mail|k-?9|kmail|evolution|mutt|alpine|claws|sylpheed|the bat|em ?client|roundcube|squirrel|horde|sogo|zimbra|open-xchange|webmail|messagingengine|ymail|yahoomail|yamail|mail\.ru|foxmail|lotus notes|groupwise|eudora|mailmate|airmail|spark(?!post)|superhuman|android|gnus|emacs|mu4e|aerc|git-send-email|windows (live )?mail|zoho mail/i;
const MAIL_PROGRAM_HEADER =
  /^(autocrypt|x-ms-has-attach|accept-language|x-gm-features|x-ymail-osg)$/;
const WEBMAIL_ID =
  /@(mail\.gmail\.com|mail\.yahoo\.com|(app|www)\.fastmail\.com|protonmail\.com|proton\.me|pm\.me|tuta(nota)?\.\w+)>?$/i;

const LIBRARY =
  /php|swiftmailer|symfony|nodemailer|mime::lite|mime-tools|javamail|\bcdo\b|wordpress|drupal|joomla|typo3|\bsap\b|coldfusion/i;

/** A service that forwards from an alias adds list headers to people's mail too. */
const ALIAS_SERVICE = /^(x-simplelogin-|x-anonaddy-|duck-original-|x-icloud-hme)/;

/** Forwarders send through Amazon SES themselves. */
const FORWARDERS_SERVICE = 'x-ses-outgoing';
const ADDRESS = /[^\s<>"',;]+@[\w.-]+/g;
const LINKED_HOST = /(?<=:\/\/|mailto:[^@]*@)[\w.-]+/g;

/** Proton marks its users' mail so, on any domain. */
const PROTON_USER = /:user:proton$/i;

export class HeaderSigns {
  constructor(
    private readonly header: WholeHeader,
    private readonly parsed: MailHeaders,
  ) {}

  get isReport(): boolean {
    return (
      /^multipart\/report/i.test(this.first('content-type')) || this.has('x-failed-recipients')
    );
  }

  get hasNoReturnPath(): boolean {
    return /^<\s*(mailer-daemon)?\s*>$/i.test(this.first('return-path'));
  }

  /** People write to a discussion list, so its list headers say nothing of the author. */
  get isDiscussionList(): boolean {
    const mayPost = this.has('list-post') && !/^no\b/i.test(this.first('list-post'));
    const isOpen = mayPost && !/substack|announce|newsletter/i.test(this.first('list-id'));
    return (
      isOpen || this.has('x-beenthere') || this.has('mailing-list') || this.has('x-mailing-list')
    );
  }

  get isAnswer(): boolean {
    return this.has('in-reply-to');
  }

  /** Forges and trackers say why they write to someone. */
  get isMention(): boolean {
    const reasons = ['x-github-reason', 'x-gitlab-notificationreason', 'x-gitea-reason'];
    return reasons.some((name) =>
      this.where(name, /^(mention|assign|review_requested|approval_requested)/i),
    );
  }

  findAutoReply(): string | undefined {
    return (
      this.where('auto-submitted', /^auto-repl/i) ??
      this.where('precedence', /^auto.?reply/i) ??
      this.named(/^x-(autoreply|autorespond|autoresponder|vacation)$/)
    );
  }

  /** Exchange marks a person's mail in the same way when an inbox rule passes it on. */
  findAutoSubmitted(): string | undefined {
    return this.has('x-ms-exchange-inbox-rules-loop')
      ? undefined
      : this.where('auto-submitted', /^auto(?!-forward)/i);
  }

  findService(): string | undefined {
    return this.named(SERVICE) ?? this.where('x-sfdc-emailcategory', /^(api|workflow)/i);
  }

  findCampaign(): string | undefined {
    return (
      (this.showsOnlyList ? undefined : this.named(CAMPAIGN)) ??
      this.where('x-mailer', CAMPAIGN_PROGRAM)
    );
  }

  findList(): string | undefined {
    if (this.isThroughAlias) {
      return this.findAuthorsList();
    }
    return (
      this.named(/^list-unsubscribe$/) ??
      this.named(/^(list-(id|post)|(x-)?mailing-list)$/) ??
      this.where('precedence', /^list/i)
    );
  }

  findSendingService(): string | undefined {
    // Proton sets Postmark's X-Pm-Message-Id too.
    const isProtons = PROTON_USER.test(this.first('feedback-id'));
    const except = this.isThroughAlias ? FORWARDERS_SERVICE : undefined;
    return isProtons ? undefined : this.named(SENDING_SERVICE, except);
  }

  /** Bulk senders add this for their subscribers, and some discussion lists do for theirs. */
  get offersOneClick(): boolean {
    return this.has('list-unsubscribe-post');
  }

  findMailProgram(): string | undefined {
    return (
      this.where('user-agent', MAIL_PROGRAM) ??
      this.where('x-mailer', MAIL_PROGRAM) ??
      this.where('message-id', WEBMAIL_ID) ??
      this.where('feedback-id', PROTON_USER) ??
      this.named(MAIL_PROGRAM_HEADER)
    );
  }

  /** A library with which websites send mail. */
  findLibrary(): string | undefined {
    return this.where('x-mailer', LIBRARY) ?? this.named(/^x-php-(originating-)?script$/);
  }

  /** The one address in Reply-To, in lower case. */
  get replyAddress(): string | undefined {
    const [only, ...others] = new Set(this.first('reply-to').toLowerCase().match(ADDRESS));
    return others.length === 0 ? only : undefined;
  }

  get isOnlyHtml(): boolean {
    return /^text\/html/i.test(this.first('content-type'));
  }

  /** Each of these is also found on some mail from people. */
  findHints(): string[] {
    const ofLastSender = [
      this.where('precedence', /^(bulk|junk)/i),
      this.where('return-path', BOUNCE_ADDRESS) ?? this.named(/^(errors|bounces)-to$/),
    ];
    const hints = [
      this.findLibrary(),
      this.where('content-type', /^text\/html/i),
      this.named(/^x-auto-response-suppress$/),
      ...(this.isDiscussionList || this.isThroughAlias ? [] : ofLastSender),
      this.showsOnlyList ? undefined : this.findSendingService(),
    ];
    return hints.filter((hint) => hint !== undefined);
  }

  private get isThroughAlias(): boolean {
    const isForwarded = forwarderOf(this.parsed) !== undefined && !this.parsed.list;
    return !this.isDiscussionList && (isForwarded || this.named(ALIAS_SERVICE) !== undefined);
  }

  /** A list may itself send through a service. Google Groups does not, and keeps the author's headers. */
  private get showsOnlyList(): boolean {
    return this.isDiscussionList && !this.has('x-original-sender') && !this.has('x-original-from');
  }

  /** The list headers that a forwarder has kept, as against those that it adds to switch the alias off. */
  private findAuthorsList(): string | undefined {
    const site = siteOf(senderAddressOf(this.parsed));
    const hosts = this.first('list-unsubscribe').toLowerCase().match(LINKED_HOST) ?? [];
    const isAuthors = this.parsed.author && hosts.some((host) => siteOf(host) === site);
    return isAuthors ? 'List-Unsubscribe' : this.named(/-original-list-|^list-id$/);
  }

  private has(name: string): boolean {
    return this.header.names.includes(name);
  }

  private first(name: string): string {
    return this.header.valuesOf(name)[0]?.slice(0, 500) ?? '';
  }

  private named(pattern: RegExp, except?: string): string | undefined {
    return capitalised(this.header.names.find((name) => name !== except && pattern.test(name)));
  }

  private where(name: string, pattern: RegExp): string | undefined {
    return pattern.test(this.first(name)) ? capitalised(name) : undefined;
  }
}

function capitalised(name: string | undefined): string | undefined {
  return name?.slice(0, 60).replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
}
