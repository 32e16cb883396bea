import { wordFinder } from '../../../base/word-list.ts';

// Each of these gives the words that it finds. The first four are for the part before the @.

export const findNoReplyName = wordFinder(`
  \\w*no[-_.]?t?[-_.]?reply\\w*, no[-_.]?respon(se|der), ne[-_.]?pas[-_.]?repondre, nao[-_.]?respond[ae]r?
  (keine|nicht)[-_.]?antwort(en)?, non[-_.]?rispondere, niet[-_.]?beantwoorden, unattended`);

export const findServiceName = wordFinder(`
  notif\\w*, alerts?, alarms?, robot, ^bot, bot(?<=[-_]bot), daemon, cron, ^root$, www-data, apache, wordpress, system, automat(ed|ic|ion)
  auto[-_.]?(confirm|mail|reply)\\w*, mailer, bounces?, receipts?, confirm(ation)?s?, verif(y|ication), tracking
  (order|ship(ment|ping))[-_.]?(update|status)s?, statements?, reminders?, monitoring, benachrichtigung(en)?, powiadomienia`);

export const findNewsletterName = wordFinder(`
  \\w*newsletters?, e?news, nieuwsbrief, boletin, promo(tion)?s?, offers, deals, campaigns?`);

export const findRoleName = wordFinder(`
  info, e?mail, hello, team, support, (customer)?services?, help, care, accounts?, billing, invoices?, orders?, payments?
  security, admin, webmaster, shop, store, updates?, marketing, noc, maintenance, status, rechnung(en)?, kundenservice, versand`);

export const findSendingSubdomain = wordFinder(
  '^(newsletters?|alerts?|notifications?|notify|mailer|mailing|no-?reply)(?=\\..+\\.)',
);

export const findAutoReplySubject = wordFinder(`
  ^auto(matic|mated)?[- ]?(reply|response|svar), ^out of (the )?office (auto.?)?reply, ^automatische antwort
  ^abwesenheitsnotiz, ^réponse automatique, ^respuesta automática, ^risposta automatica, ^automatisch antwoord
  ^resposta automática, ^автоматический ответ, ^автоответ, ^自動応答, ^自动回复, ^undeliver(able|ed mail), ^unzustellbar
  ^returned mail, ^mail delivery failed, ^delivery status notification, ^failure notice`);

/** A person may write these too. */
export const findAbsenceSubject = wordFinder('^auto(?=:), ^out of (the )?office(?=:)');

export const findTransactionSubject = wordFinder(`
  receipt, invoice, your( \\S+)?( \\S+)? (order|payment|package|parcel|shipment|delivery|booking|reservation|account|statement|bill|request|ticket|subscription)
  order( #| no\\.?| number)? ?\\d+, shipped, dispatched, delivered, out for delivery, password, passcode, verif(y|ication), confirm(ed|ation)?
  (security|login|access) (code|alert), sign[- ]in, log[- ]?in, notification, (planned|scheduled|emergency)( \\S+)? (maintenance|work|outage)
  commented on, mentioned you, invited you, assigned to you, \\p{L}*rechnung, bestellung, \\p{L}*bestätigung, passwort, sendung, ihr paket, benachrichtigung
  facture, votre (commande|colis), mot de passe, factura, pedido, contraseña, senha, fattura, ordine, factuur, bestelling, wachtwoord
  zamówieni\\p{L}, przesyłk\\p{L}, paczk\\p{L}, заказ, пароль, ご注文, 订单, 验证码`);

export const findAutomatedNotice = wordFinder(`
  (this|it) is an? (automat\\w+|auto[- ]generated|system[- ]generated)( \\w+)? (e-?mail|message|notification|response|reply|notice)
  (e-?mail|message|notification) (was|is|has been) (automatically (generated|sent|created)|(generated|sent|created) automatically|auto[- ]?generated)
  (do not|don't) (reply|respond)( directly)? to this (e-?mail|message), (mailbox|inbox|address) (that )?is (not |un)monitored, unmonitored (mailbox|e-?mail)
  automatisch (generierte|erstellte|erzeugte|versendete) (e-?mail|nachricht|antwort|benachrichtigung), (mail|nachricht) wurde automatisch
  antworten sie( bitte)? nicht auf diese, (message|e-?mail|courriel) (automatique|(a été |est )?(généré|envoyé) automatiquement)
  ne pas répondre à ce\\p{L}*, (mensaje|correo) (automático|generado automáticamente), no respondas? a este, (e-?mail|mensagem) automátic[oa]
  generat[oa] automaticamente, automatisch gegenereerd\\p{L}*, wygenerowan\\p{L} automatycznie, (создано|отправлено|сформировано) автоматически
  自動送信, 送信専用, 请勿(直接)?回复`);

export const findUnsubscribeNotice = wordFinder(`
  unsubscribe, (view|read|open)( this| it)?( e-?mail| message| newsletter)? in (your |a )?(web )?browser
  (manage|update) (your )?(e-?mail |subscription )preferences, abbestellen, newsletter abmelden, vom newsletter, im browser (ansehen|anzeigen|öffnen|lesen)
  désabonner, désinscrire, darse de baja, darte de baja, descadastr\\p{L}+, disiscriv\\p{L}+, uitschrijven, wypisz się, отписаться, 配信停止, 退订`);

export const findAnswerPrefix = wordFinder(
  '^(\\[[^\\]]*\\] ?)?(re|aw|sv|vs|antw|odp|fwd?|wg|tr|rv|enc)(?= ?:)',
);

/** For a subject, or for a sender's name and address. */
export const findFormWords = wordFinder(`
  (contact|web|feedback|e?nquiry|inquiry)[-_ ]?forms?, form[-_ ]?(submi\\w+|entry|responses?), new (submission|entry|enquiry|inquiry)
  (message|enquiry|inquiry) (from|via|through) (your|the) (web ?)?site, formspree, kontakt(formular|anfrage), contactformulier
  formulaire de contact, formul[aá]rio de contac?to, modulo di contatto, formularz\\p{L}* kontaktow\\p{L}+, お問い合わせフォーム`);
