import { phraseFinder } from '../../../base/word-list.ts';

// What machines write, in English, German, French and Spanish, and the commonest of it in Italian, Portuguese and Dutch.

export const findSignIn = phraseFinder(`
  (new|unusual|unrecogni[sz]ed|unknown|unfamiliar|failed|blocked|incomplete|suspicious) … (sign[- ]?ins?|log[- ]?ins?|logon), (sign[- ]?in|log[- ]?in) (attempts?|error|alert|detected|from), (signed|logged) in(to)? … from, (attempted|tried) to (sign|log|access)
  (new|unrecogni[sz]ed|unknown) (device|browser|ip|location), security (alert|warning|notice)
  (neue|ungewöhnliche|unbekannte|fehlgeschlagene|verdächtige)[nrs]? (anmeldung~|login~|gerät~|zugriff), anmeldeversuch~, sicherheits(warnung|hinweis|meldung)
  nouvelle connexion, connexion (inhabituelle|suspecte|depuis|détectée), tentatives? de connexion, nouvel appareil, alerte de sécurité
  (nuevo|intentos? de) (inicio de sesión|acceso), inicio de sesión (nuevo|inusual|sospechoso|desde|fallido), (nuevo dispositivo|dispositivo (nuevo|desconocido)), alerta de seguridad
  nuovo (accesso|dispositivo), novo (login|acesso|dispositivo), nieuwe? (aanmelding|apparaat|login)`);

export const findCredential = phraseFinder(String.raw`
  pass(word|key|phrase|code)s?, pin, 2fa, mfa, t?otp, two[- ](factor|step), multi-factor, authenticat~, (security|ssh|api|access|gpg|deploy) (key|token)s?, (recovery|backup|emergency) (codes?|e-?mail|phone|access|contact), (verification|sign-in|login) method, e-?mail( address)?, (phone|mobile) number, credentials?, identity, payee, forwarding
  \w*passwort~, kennwort~, zwei-faktor~, \w*schlüssel, e-?mail-?adresse, (telefon|handy|mobilfunk|mobil|ruf)nummer, wiederherstellungs~
  mot de passe, (double authentification|deux (facteurs|étapes)), clé, adresse (e-?mail|électronique|de courriel), courriel, numéro de (téléphone|mobile), bénéficiaire
  contraseña, clave, llave, dos (pasos|factores), correo( electrónico)?, (número de )?teléfono, senha, wachtwoord`);

export const findCredentialChange = phraseFinder(String.raw`
  changed, change (made|requested|notification), (was|been) (\w+ )?(updated|reset|generated|created a|used|linked)|(?<=(password|address|number|e-?mail|key|token|codes) )(updated|created|generated), added, removed, (de|re)activated, (dis|en)abled, turned o(ff|n), (un)?linked, revoked, locked, suspended, restricted, compromised, exposed, leaked, breach~
  geändert, zurückgesetzt, hinzugefügt, entfernt, deaktiviert, gesperrt, eingeschränkt, kompromittiert, modifiée?s?, changée?s?, réinitialisé, ajoutée?s?, supprimée?s?, désactivée?s?, bloquée?, verrouillée?, suspendue?, compromise?
  cambiad[oa], cambió, modificad[oa], restablecid[oa], añadid[oa], agregad[oa], eliminad[oa], desactivad[oa], bloquead[oa], suspendid[oa], alterad[oa], modificat[oa], cambiat[oa], gewijzigd`);

export const findAccount = phraseFinder(
  String.raw`account, \w*konto, \w*zugang~, compte, cuenta, conta`,
);

export const findLockout = phraseFinder(`
  (de|re)activated, disabled, locked, suspended, restricted, compromised, breach~, (un)?linked, deaktiviert, gesperrt, eingeschränkt, kompromittiert
  désactivée?, bloquée?, verrouillée?, suspendue?, compromise?, desactivad[oa], bloquead[oa], suspendid[oa]`);

export const findNotYou = phraseFinder(`
  (wasn't|was not|isn't|is not) you, (didn't|did not|don't|do not) (make|do|recogni[sz]e|authori[sz]e|initiate|add|change|perform), was (this|it|that) you
  (nicht|warst) (du|sie)( (selbst|das))? (warst|waren|nicht), (waren sie|warst du) das, das nicht (warst|waren), nicht (von (dir|ihnen)|selbst|vorgenommen|veranlasst|erkenn~), (pas|bien) (vous|toi)(?= ?[,.?]), n'(êtes|es) pas à l'origine, ne reconnaiss~ pas
  no (fuiste|has sido|ha sido|fue) (tú|usted), no (reconoces?|has? (hecho|realizado)|hiciste|realizaste), (has sido|fuiste) tú, não (reconhece|foi você), non (sei stato|riconosci)`);

export const findIgnore = phraseFinder(
  'ignor~, disregard, descart~, delete this, nothing (will|else), negeer, negeren',
);

export const findFraud = phraseFinder(String.raw`
  fraud (alert|check|warning|team|prevention|department), (possible|suspected|potential) fraud, (suspicious|unusual|unauthori[sz]ed|unrecogni[sz]ed) … (activity|transactions?|charges?|payments?|purchases?|transfers?|spending|access)
  did you (just )?(make|try|attempt|authori[sz]e|spend|use), do you recogni[sz]e, (confirm|verify|review|approve) … (transactions?|purchase|charge), card … (blocked|frozen|locked|suspended|on hold)
  betrugsverdacht, (verdächtige|ungewöhnliche|auffällige)[nrs]? \w*(aktivität|zahlung|transaktion|ums[aä]tz|abbuchung|überweisung)~, \w*karte … gesperrt
  (activité|opération|transaction|paiement|achat)s? (suspecte?|inhabituel(le)?|frauduleu(x|se))s?, (suspicion|tentative) de fraude, carte … (bloquée|suspendue), reconnaissez-vous
  (actividad|operación|compra|cargo|movimiento|transacción|pago)s? (sospechos[oa]|inusual|no habitual)e?s?, posible fraude, tarjeta … bloqueada, reconoces? est[ea]`);

export const findPayment = phraseFinder(String.raw`
  (auto-?)?pay(ment|out|roll)?s?, card, charge, direct debit, debit, transfer, renew(al)?, billing, standing order
  \w*zahlung~, \w*lastschrift~, \w*karte, abbuch~, überweisung, dauerauftrag, paiement, prélèvement, carte, virement, renouvel~, débiter
  pago, cobr(o|ar), tarjeta, recibo, cargo, transferencia, domiciliación, adeudo, pagamento, betaling`);

export const findFailure = phraseFinder(`
  fail(ed|ure)s?, declined, unsuccessful, rejected, returned, bounced, (could not|couldn't|unable to|weren't able to|not able to|can't), (didn't|did not) go through, (problem|issue|trouble) (with|processing), insufficient, (needs|requires) (your )?(authenticat|confirm|action)~
  fehlgeschlagen~, abgelehnt, gescheitert, konnten? … nicht, nicht (möglich|erfolgreich|ausgeführt|eingelöst), zurückgebucht, rücklastschrift, échec, échoué, refusée?, rejet(ée?)?, impayé, (n'a|n'avons) pas (pu|abouti), impossible
  fallid[oa], fall[óo], rechazad[oa], denegad[oa], devuelt[oa], no (se )?(hemos|ha|han) podido, no (se pudo|pudimos), (problema|error) (con|en), non riuscito, recusado, falhou, mislukt`);

export const findShortfall = phraseFinder(
  'overdrawn, will be (suspended|disconnected|cut off), überzogen, (à|en) découvert, (en )?descubierto',
);

export const findPlan = phraseFinder(String.raw`
  flights?, trains?, bus, coach, ferry, journey, trip, itinerary, connection, departure, gate, platform, appointments?, bookings?, reservations?, events?, meetings?, class(es)?, lessons?, session, visit, interview, concert, show, match, game, practice, school, stay, ride, pick-?up, invitation, shift, timetable
  \w*flug~, \w*zug, ice, \w*fahrt, \w*reise, \w*verbindung, anschluss, gleis~, \w*termin~, buchung~, reservierung, veranstaltung, besprechung, fahrplan, \w*kurs, unterricht, training, konzert
  vols?, tgv, ter, trajet, voyage, porte, rendez-vous, rdv, réservation, événement, réunion, cours, séance, horaire, consultation, spectacle
  vuelos?, tren, viaje, puerta, cita, reserva, evento, reunión, clase, sesión, horario, concierto, volo, treno, appuntamento, prenotazione, voo, agendamento, compromisso, consulta, vlucht, afspraak`);

export const findPlanChange = phraseFinder(String.raw`
  cancel+ed, cancellation(?! (policy|fee|terms)), delay(ed|s)?, (re-?scheduled|rebooked|postponed|moved|diverted|disrupt~|called off|closed today), changed?, updated, amended, instead of, new (time|date|venue|location|departure), running late, won't run, will not (run|operate|take place)
  abgesagt, absage, storniert, annulliert, gestrichen, fällt … aus, entfällt, \w*ausfall, verspät~, verschoben, verlegt, geändert, \w*änderung, aktualisiert, \w*wechsel, umgebucht, (an)?statt
  annulée?s?, annulation, supprimée?, retard(ée?)?, reportée?, déplacée?, décalée?, avancée?, modifiée?s?, modification, changement, mise? à jour, au lieu de
  cancelad[oa], cancelación, anulad[oa], retras(o|ad[oa]), aplazad[oa], reprogramad[oa], modificad[oa], cambi(o|ad[oa]), actualizad[oa], suspendid[oa], en (lugar|vez) de, (annullat|cancellat|modificat|aggiornat)[oa], alterad[oa], atualizad[oa], geannuleerd, gewijzigd`);

export const findOutage = phraseFinder(String.raw`
  (is|are|went|gone|still) down, offline, stopped (responding|reporting), ^\W*down, down\W*$, \[down\], (monitor|check|host|site|service|server) down, outage, unreachable, not (responding|reachable|reporting), unresponsive, unavailable, firing, triggered, critical, alarm(?=:), ^\W*problem(?=:| host| service), sev[- ]?[012], (^|(?<=[\[(]))p[01], (new|major|open) incident, incident (#|\d|opened|declared)~, (being|been) paged, acknowledge, degraded
  (backup|deploy~|job|replication|health ?check|renewal) … failed, (disk|storage) … full, (leak|smoke|intrusion) detected, power cut
  \w*störung, ausgefallen, (server|system|strom)ausfall, nicht (mehr )?erreichbar, kritisch, (sicherung|backup) … fehlgeschlagen, panne, (hors (ligne|service)), (indisponible|injoignable|inaccessible), ne répond (plus|pas), critique, incident en cours, sauvegarde … échoué, échec de la sauvegarde, coupure
  caíd[oa], no (responde|disponible|está disponible), fuera de servicio, inaccesible, crític[oa], interrupción, avería, copia de seguridad … fall~`);

export const findRecovery = phraseFinder(String.raw`
  resolved, recover(ed|y), restored, (is|back) (now )?(up|online), ^\W*(up|ok), fixed, post-?mortem, behoben, wieder (erreichbar|online|verfügbar)
  résolue?, rétablie?, resuelt[oa], restablecid[oa], recuperad[oa]`);

/** It is only to come, or is told of in a report. A word of `findSevere` outweighs these. */
export const findRoutine = phraseFinder(String.raw`
  closed, planned, scheduled, upcoming, maintenance, weekly, monthly, daily, summary, report, digest, geschlossen, geplante~, \w*wartung~, \w*bericht
  clôturée?, (programmée|planifiée|prévue)s?, rapport, cerrad[oa], programad[oa], mantenimiento, informe`);

export const findSevere = phraseFinder(
  'failed, firing, critical, (is|are) down, fehlgeschlagen, kritisch, échoué, échec, critique, fall[óo], fallid[oa], crític[oa]',
);

export const findBounce = phraseFinder(String.raw`
  undeliver~, returned (mail|to sender), delivery (has )?fail~, failure notice, notification \(failure, (message|e-?mail|mail) … (not|n't) (be )?delivered, address not found
  unzustellbar, (nachricht|e-?mail) … nicht zugestellt, non remis, (message|courriel) … (pas pu être|non) (remis|distribué), échec de (la )?(remise|distribution), no se (puede|pudo|ha podido) entregar (tu|su|el) (mensaje|correo), (mensaje|correo) no entregado`);

/** A mail server's report that is no bounce. */
export const findHarmlessReport = phraseFinder(`
  delay(ed)?, warning, still (being retried|trying), (success~|relay(ed)?|^delivered), ^(read|gelesen|lu|leído)(?= ?:), (return|read) receipt, disposition, report domain, (abuse|feedback|complaint) report, verzöger~, retardée?, retrasad[oa]`);

export const findMention = phraseFinder(`
  (mentioned|tagged|assigned|pinged) you, you (were|have been|'ve been) (mentioned|assigned|tagged), assigned … to you, (request(ed|s|ing)|needs|awaiting|waiting (for|on)|requires|asked for) your (review|approval|signature|sign-off|input|response|decision), your (review|approval|signature) (is |was )?(requested|required|needed)
  (review|approval|signature) (request(ed)?|required|needed), asked you to, approve or (reject|decline|deny), please (sign(?! in| up)|approve|docusign), sent you … to sign
  (dich|sie) … erwähnt, (dir|ihnen) … zugewiesen, (bittet|wartet) … (um|auf) (deine|ihre), (freigabe|unterschrift|genehmigung|signatur) (erforderlich|angefordert|benötigt|ausstehend), zur (unterschrift|freigabe|genehmigung)
  (vous a|t'a) (mentionnée?|assignée?|attribuée?|identifiée?), (demande|attend|attente de) (votre|ta) (signature|validation|approbation|relecture|revue|visa|accord), (signature|approbation|validation) (requise|demandée), demande (de signature|d'approbation|de validation), vous invite à signer
  (te|le) (ha )?(mencionado|mencionó|asignado|asignó), (solicita|solicitado|requiere|espera|pendiente de) (tu|su) (firma|aprobación|revisión), solicitud de (firma|aprobación|revisión), ti ha menzionato, mencionou você`);

export const findMeetingSoon = phraseFinder(String.raw`
  (start(s|ing)?|begin(s|ning)?|is|meeting|call|appointment) in (about )?(\d\d?|an|one|two|half an) (min~|hours?), start(s|ing) (soon|now|shortly), (has|have) (started|joined your), (is|are) waiting (for you )?in
  (beginnt|startet) (gleich|in (kürze|(\d\d?|einer|zwei) (min~|stunden?))), (termin|meeting|besprechung) in (\d\d?|einer|zwei) (min~|stunden?)
  (commence|débute|démarre|rendez-vous|réunion) dans (\d\d?|une|deux) (min~|heures?), (empieza|comienza|cita|reunión) (es )?(en|dentro de) (\d\d?|una|dos) (min~|horas?)
  (appointment|meeting|interview|call) … today at, termin … heute um, rendez-vous … aujourd'hui à, (cita|reunión) … hoy a las?`);

/** What adverts say, and alerts do not. */
export const findAdvert = phraseFinder(String.raw`
  \d+ ?% (off|discount|rabatt|de (réduction|remise|descuento|dto)), (?<!of )sale, (special|exclusive|limited|this) offer, (shop|buy|book|upgrade|order|subscribe) now, pre-?approved, last chance, don't miss, free (trial|shipping), (promo|discount) code, coupon, webinar, introducing, new features?, price (drop|alert), your cart
  \w*rabatt~, jetzt (sichern|kaufen|buchen|sparen), letzte chance, promo~, soldes, profitez, dernière chance, descuentos?, rebajas, aprovecha, última oportunidad`);

/** What advice and notices say. An alert may say it too, but not in its subject. */
export const findAdvice = phraseFinder(`
  deals, newsletter, tips?, how to, ways to, did you know, learn how, survey, terms (of|and), privacy policy
  angebot~, gutschein~, tipps?, so (schützen|erkennen), wussten sie, umfrage, agb, (nutzungs|geschäfts)bedingungen
  offres?, conseils, astuces, découvrez, comment (protéger|reconnaître|éviter), sondage, conditions (générales|d'utilisation)
  ofertas?, consejos, descubre, cómo (proteger~|evitar|detectar), encuesta, términos`);

/** A headline is about the world, and an alert about something of the reader's. */
export const findReader = phraseFinder(
  'your?, ihre?[mnrs]?, deine?[mnrs]?, votre, vos, ton, ta, tus?, sus?',
);

export const findLinkPurpose = phraseFinder(String.raw`
  (magic|sign[- ]?in|log[- ]?in|one-time|verification|confirmation|activation|reset|access) link, link to (sign|log) ?in, (sign|log) ?in (to|with) … (link|button), (link|button)( below)? to (securely )?(sign|log) ?in
  (confirm|verify|validate|activate|unlock) … (e-?mail|address|account|registration|sign-?up|identity), (e-?mail|account|address) (verification|confirmation|activation), (reset|set|choose|create|recover) … password, password (reset|recovery), (requested|request) … new password, confirm that this
  (anmelde|login|bestätigungs|aktivierungs|einmal|zugangs)-?link, (e-?mail~|adresse|e-?mail-adresse|\w*konto|registrierung|anmeldung) (zu )?(bestätigen|aktivieren|verifizieren|abschließen|entsperren), (bestätige|aktiviere|verifiziere)n? … (e-?mail~|adresse|\w*konto|registrierung), (passwort|kennwort) … (zurück~|festlegen|festzulegen|vergessen|vergeben), (passwort|kennwort)[- ]?(zurück~|reset), neues passwort, zurücksetzen … passwort~, link … anzumelden
  lien (magique|de (connexion|confirmation|vérification|réinitialisation|d'activation)), (confirme[rz]?|vérifie[rz]?|valide[rz]?|active[rz]?) … (adresse|e-?mail|courriel|compte|inscription), (réinitialis~|choisi~|défini~|nouveau) … mot de passe, mot de passe oublié, lien … (vous|te) connecter
  enlace (mágico|de (acceso|inicio de sesión|confirmación|verificación)), (confirm|verifi[cq]u?|activ|valid)(a|e|ar) … (correo|e-?mail|dirección|cuenta|registro), (restablec~|recuper~|nueva|crea~) … contraseña, enlace … (iniciar sesión|acceder|entrar)
  (conferma|verifica|attiva)~ … (e-?mail|indirizzo|account), (reimposta|resetta|ripristin)~ … password, (confirm|verifi[cq]u?|ativ)(e|ar) … (endereço|conta), (redefin|recuper)~ … senha, bevestig … (e-?mail~|account), wachtwoord … (opnieuw|herstellen|resetten)`);

/** A bill or an advert may say this too, so the link must also be said to be for one use. */
export const findVaguePurpose = phraseFinder(
  '^(sign|log) ?in to, (finish|complete) … (sign(ing)?[- ]?(in|up)|logging in|registration)',
);

export const findUnasked = phraseFinder(`
  (didn't|did not|weren't|were not|haven't|have not) (request|ask|try|sign|create|expect|initiate|make)~, nicht … (angefordert|beantragt|registriert|veranlasst)
  (n'avez|n'as) pas (demandé|fait|créé), pas à l'origine, no (has? |lo has? )?(solicit|pedi|cre)~`);

export const findLinkUse = phraseFinder(`
  link, button, click~, tap, klick~, schaltfläche, lien, bouton, clique~, enlace, botón, clic~, puls[ae], klik`);

export const findOnce = phraseFinder(`
  expires?, valid (for|until), only (be used )?once, one-time, single-use, gültig, läuft … ab, nur einmal, expirera, valable, une seule fois, caduca~, expira~, válido, un solo uso, scade~`);

/** A sentence about what might happen says nothing of what has. */
export const findCondition = phraseFinder(String.raw`
  ^\W*(if|should|to|in case|need|want|would|you can|you may|we will never|wenn|falls|sollten?|um|möchte~|sie können|du kannst|si|pour|en cas|besoin|vous pouvez|para|en caso|puedes?|se|per)`);
