import { anyOf, wordFinder } from '../../base/word-list.ts';

/** Firefox Relay and addy.io mark their banners in the plain text. */
const MARKED_BANNER =
  /^.{0,1000}?-{3}Begin Email-{3}|<!--banner-info-->.{0,2000}?<!--banner-info-->/s;

/** How the notices of forwarders, company gateways and help desks begin. */
const NOTICE_START = anyOf(String.raw`
  this (e-?mail|message) (was (sent|forwarded)|came) to (your alias|\S+@), (to deactivate|click here to (deactivate|block)) this alias
  (this (e-?mail|message) (was|has been) )?forwarded (by|from|via) .{0,80}(alias|mask|relay|33mail|addy|simplelogin)
  duckduckgo (removed|did not|didn.t|has|email protection), \d+ (e-?mail )?trackers? (removed|blocked)
  (caution|warning|attention|notice|achtung|vorsicht)\W(?=.{0,80}(mail|message|sender|nachricht)).{0,80}(\bextern|outside|außerhalb)
  external( (e-?mail|sender|message))?\W*?([:\]!]|$), this (e-?mail|message) (originated|came|is|was sent) from (outside|an external)
  do not (click|open) .{0,80}unless you, (you|some people .{0,40}) don.t often get e-?mail from
  .{0,60}\b(reply|answer|respond|write|type)\b.{0,30} above this line`);

/** A notice goes on in the next line where it was wrapped. */
const NOTICE = new RegExp(
  String.raw`^[^\p{L}\p{N}\n>]{0,10}${NOTICE_START}.*(?:(?<=.{55}[^.!?#\n])\n.+){0,3}`,
  'gimu',
);

/** A tag before the mail's own words, which stay. */
const GATEWAY_TAG = /^\[extern(?:al)?(?: e-?mail| sender)?\]:? /gim;

/** Such as "Not showing? View this email in your browser". */
const POINTER_TO_WEB =
  /^(?:.{0,80}[?.!,|] )?(?:click here to )?(?:view|read|open|display|see) (?:(?:this|the|it|as an?) )?(?:(?:e-?mail|message|newsletter|post) )?(?:online|(?:online|web) version|(?:in|on|as) (?:(?:your|an?|the) )?(?:web ?)?(?:browser|web(?: ?page)?))(?: here)?\W{0,5}$/i;

/** The same in other words, and what stands in for a text that is only there as HTML. */
const findStandIn = wordFinder(String.raw`
  (trouble|problems?|difficulty) (viewing|displaying|reading|seeing) this (e-?mail|message|newsletter)
  (can.?t|cannot|unable to) (see|view|read) this (e-?mail|message|newsletter), (e-?mail|message) not displaying
  (client|program|reader|viewer) .{0,30}(support|display|show|read)s? html, html[- ](capable|compatible|enabled)
  this is a multi-?part message, (im|in ihrem) (web)?browser (an|öffnen|lesen|zu)\p{L}*, (web|online)[- ]?(version|ansicht)\W*$
  (mail|newsletter|nachricht) nicht (richtig |korrekt )?(angezeigt|dargestellt|lesen können), keine html
  (voir|lire|afficher|consulter) .{0,40}(navigateur|version en ligne), pas à lire (cette newsletter|cet e-?mail)
  (ver|abrir|visualizar) .{0,40}navegador, (visualizza|bekijk) .{0,40}browser, use this area to offer`);

/** The words of a picture, or of a link that was dropped. */
const LABEL = /^(?:\[[^\]]{0,80}\] ?)+$/;

const MENU = /^(?:[^|·•]{1,25} [|·•] ){2,}[^|·•]{1,25}$/;
const MENU_WORD =
  /\b(?:home|shop|contact|about|services|account|log ?in|sign in|help|blog|news|sale|subscribe)\b/gi;
const ISSUE =
  /^(?:.{0,50}[|·•–-] )?(?:issue|edition|volume|vol\.|ausgabe) (?:no\. ?|#)?\d+(?: ?[|·•,/–-].{0,40})?$/i;
/** A few words, none of which is in small letters, and no sentence. */
const TITLE = /^(?!.*(?:(?:^| )\p{Ll}|\p{Lo}))(?=.*\p{Lu})[^.!?,:]{1,60}$/u;

/** Before markup is removed, since the marks look like markup. */
export function withoutMarkedBanner(text: string): string {
  return text.replace(MARKED_BANNER, '');
}

export function withoutNotices(text: string): string {
  return text.replace(GATEWAY_TAG, '').replace(NOTICE, '');
}

export function isFiller(line: string): boolean {
  const isStandIn = line.length < 200 && findStandIn(line) !== undefined;
  return isStandIn || POINTER_TO_WEB.test(line) || LABEL.test(line);
}

/** Drops the name and the menu above a text. A bare title counts as one only in mail that was sent in bulk. */
export function belowMasthead(lines: string[], isBulk: boolean): string[] {
  const isMenu = (line: string): boolean =>
    (MENU.test(line) && !/\d/.test(line)) ||
    ISSUE.test(line) ||
    (TITLE.test(line) && (line.match(MENU_WORD)?.length ?? 0) > 1);
  const start = lines.findIndex((line) => !isMenu(line) && !TITLE.test(line));
  return start > 0 && (isBulk || lines.slice(0, start).some(isMenu)) ? lines.slice(start) : lines;
}
