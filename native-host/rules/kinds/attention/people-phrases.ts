import { phraseFinder } from '../../../base/word-list.ts';

// What people write, in English, German, French and Spanish.

export const findRequest = phraseFinder(`
  please, pls, plz, kindly, (can|could|would|will) (you|u|we), let (me|us) know, (i|we) (need|want|would like), (i|we)'d like, need (you|your)
  (call|ring|phone|text|send|tell|give|get back to|come see) (me|us), (^|(?<=[.!] ))(is there|are (you|we)|do (you|we)|did you|have you|shall (i|we)|can (i|we)), your (ok|okay|approval|sign-?off|decision|signature|go-ahead|answer|call|thoughts), waiting (on|for) you
  bitte, (kannst|könntest|würdest|magst|hast) du, (können|könnten|würden) sie, (könnt|könntet) ihr, brauchen?, benötigen?, (sag|gib|geben sie) … bescheid, melde dich, ruf~ … an, rückruf, freigabe
  s'il (te|vous) plaît, stp, svp, (peux|pourrais)[- ]tu, (pouvez|pourriez)[- ]vous, tu (peux|pourrais), merci de (?!ta |ton |votre |tes |vos |m'avoir )[a-z']+, j'aimerais (que|savoir), besoin d[e'u]~, il (me|nous) faut, (dis|dites|rappelle|rappelez|appelle|appelez|envoie|envoyez|confirme|confirmez)-(moi|nous)
  por favor, porfa, puedes, podrías, podéis, podría, necesit(o|amos), (dime|avísame|llámame|mándame|envíame|confírmame|pásame|dígame|llámeme), (te|le|les) (ruego|pido|agradecería)`);

/** These have the form of a request or a question, and ask for nothing. */
export const findCourtesy = phraseFinder(String.raw`
  (please )?(feel free to |do not hesitate to |don't hesitate to )?(let (me|us) know|call( me)?|contact (me|us)) (if|with|should) (you have )?(any )?(further |other )?(questions?|you need anything)
  (if|should) you have (any )?(further |other )?questions[^.!\n]{0,80}, please (find|see|note|be (advised|aware)|disregard|ignore|consider the environment), how are (you|things)[^.?\n]{0,15}\?, any questions\?
  bei (rück)?fragen[^.!\n]{0,80}, bitte beachte~, wie geht'?s[^.?\n]{0,15}\?, n'hésite[sz]? pas[^.!\n]{0,80}, (comment )?ça va ?\?, (cualquier|si tienes? alguna) duda[^.!\n]{0,80}, qué tal[^.?\n]{0,15}\?`);

export const findDeadline = phraseFinder(String.raw`
  today, tonight, tomorrow, this (morning|afternoon|evening), (by|before|until) (noon|lunch~|tomorrow|eod|cob|close|(the )?end of (the )?day|half past \w+|\d\d?([:.]\d\d)? ?([ap]m|o'clock)?(?! ?\w*\d|th|st|nd|rd| days| weeks)|one|two|three|four|five|six)
  asap, as soon as (possible|you can), urgent~, right (now|away), immediately, straight away, (with)?in (the next )?(an|one|\d+|half an) (hours?|min~), first thing, deadline
  heute, (?<!guten )morgen(?![,!]), bis (mittag|spätestens|\d\d?([:.]\d\d)? ?uhr), dringend~, sofort, eilt, umgehend, schnellstmöglich, so schnell wie möglich, in \d+ minuten, frist
  aujourd'hui, demain, ce (matin|soir|midi), cet après-midi, (avant|d'ici|pour) (midi|demain|ce soir|\d\d? ?h~), à midi, au plus vite, dès que possible, tout de suite, en urgence
  hoy, mañana, esta (tarde|noche), antes de (las? \w+|mañana|mediodía), cuanto antes, lo antes posible, ahora mismo, plazo`);

export const findTrouble = phraseFinder(`
  cancel+ed, postponed, (is|are|went) down, not working, (doesn'?t|won'?t|can'?t|cannot) (work|start|open|get|log|come|make), broken?, stuck, blocked, locked out, fail(s|ed|ing), leak~, flood~, accident, hospital, emergency, injured, (is|off) sick, fever, stolen, police, missing, rejected
  abgesagt, fällt … aus, verschoben, kaputt, funktioniert nicht, ausgefallen, unfall, krankenhaus, notfall, krank, fieber, gesperrt, wasserschaden, gestürzt, polizei, fehlt
  annulée?, reportée?, en panne, ne (marche|fonctionne) (pas|plus), bloquée?s?, fuite, hôpital, urgences, malade, fièvre, tombée?, gendarmes?
  cancelad[oa], aplazad[oa], no funciona, caíd[oa], bloquead[oa], avería, fuga, accidente, urgencias, enferm[oa], fiebre, policía`);

export const findThanks = phraseFinder(`
  thanks?, thx, ta, cheers, great, perfect~, brilliant, noted, got it, will do, sounds good, ok(ay)?, received, appreciated?, congrat~, see you, all (done|sorted|good)
  danke~, dank, super, prima, alles klar, passt, erhalten, erledigt, bis dann, merci, parfait, bien (reçu|noté), génial, entendu, ça marche, c'est fait, bravo
  gracias, genial, recibido, vale, de acuerdo, estupendo, hecho, enhorabuena`);

export const findNoAction = phraseFinder(`
  fyi, for your (info~|records?|files?), no (action|reply|response) (is )?(needed|required|necessary), nothing (is )?(needed|required|urgent|(for you )?to do), no need to (reply|respond|do), no (rush|hurry), not urgent
  when(ever)? you (get|have) (a |the )?(chance|moment|time|minute), whenever (suits|you like), just so you know, just (letting you know|to let you know|sharing), any ?time before, at your leisure, plenty of time, some ?time, no deadline, can wait
  zur (info~|kenntnis~), (keine|ohne) eile, eilt nicht, nicht dringend, hat zeit, kein~ (handlungsbedarf|antwort nötig|stress), nichts (weiter )?(zu )?tun, bei gelegenheit, irgendwann, in ruhe, kann warten, für (deine|ihre) unterlagen
  pour info~, rien (d'urgent|à faire|ne presse), pas (urgent|d'urgence|pressée?|besoin de répondre), à l'occasion, un de ces, peut attendre, quand (tu auras|vous aurez), à titre d'information
  para (tu|su|vuestra) información, (sin|no hay|no corre) prisa, no es urgente, no hace falta (que )?(respond~|contest~|hag~|hacer), cuando (puedas|tengas un rato), solo para que, con calma, algún día, puede esperar`);

export const findGreetingToAll = phraseFinder(String.raw`
  ^(hi|hello|hey|dear|morning|good \w+) (all|everyone|everybody|team|folks|guys|colleagues|staff|parents|members|friends|residents|families|customers?), ^(all|everyone|team|folks|guys|friends|colleagues)(?= ?[,:-])
  ^(hallo|liebe[sr]?|moin|guten \w+|sehr geehrte) (zusammen|alle|team|kolleg~|eltern|mitglieder|mitarbeite~|nachbarn|leute), ^ihr lieben
  ^(bonjour|salut|bonsoir|coucou) (à )?(tous|toutes|tout le monde|l'équipe), ^ch[eè]re?s (tous|collègues|parents|membres|amis|adhérents|confrères)
  ^(hola|buen[oa]s( \w+)?) (a )?(tod[oa]s|equipo|chic[oa]s|familias?), ^(estimad|querid)[oa]s`);

export const findPitch = phraseFinder(String.raw`
  (1[05]|[23]0|fifteen|twenty|ten|thirty)[- ]min~ (call|chat|demo|intro|slot|on|this|next|to|for), (quick|brief|short|intro~) (call|chat|demo), (book|schedule) a (call|demo|time), demo, calendly, worth a (chat|call|look|conversation), open to a, quick question
  (we|i) help, we (offer|provide|speciali[sz]e|work with|partner with), our (platform|solution|software|product|agency|services?|clients|customers|tool), (companies|teams|firms|businesses|practices|people) like (you|yours), free (trial|audit|consultation|quote|sample), no obligation
  (just )?(following up|circling back|checking in|bumping), top of your inbox, my (last|previous) (e-?mail|note|message), (came across|saw|noticed|impressed by) your, (reaching|reach) out, right person, (save|cut|reduce|boost|increase|grow|double) … (\d+ ?%|costs?|revenue|sales|leads)
  your (background|profile), (exciting|great) (role|opportunity), talent, recruit~, my client, (you're|you are) hiring, free \w+ (check|review|survey), business development, account executive, not interested, opt out, unsubscribe, case stud(y|ies), seo, outsourc~
  wir (helfen|unterstützen|bieten), unsere? (lösung|plattform|software|kunden|agentur|leistungen), unverbindlich~, kostenlose~, kurze[sn] (gespräch|austausch|telefonat|call), (1[05]|[23]0|zehn|fünfzehn) minuten(?= zeit| für| ?\?), kurze frage, wie ihre, ihr werdegang, kandidat~, personal(vermittl|berat)~, (ihnen|dir) … vorstellen, (nachhaken|nachfassen), auf (sie|ihr \w+) aufmerksam, richtige~ ansprechpartner~, ihr profil, vertrieb~, kein interesse, kennenlern~
  nous (aidons|accompagnons|proposons), notre (solution|plateforme|logiciel|agence|offre), nos (clients|services), sans engagement, gratuite?, démonstration, (un|court|rapide) échange, (auriez|avez|aurais)-(vous|tu) (\w+ minutes|un quart d'heure|un créneau), je me permets de (vous relancer|revenir|faire remonter), comme (vous|la vôtre|le vôtre), votre parcours, recrut~, offerte?, bonne personne, votre profil
  ayudamos, ofrecemos, nuestr[oa]s? (solución|plataforma|software|agencia|servicios|clientes), sin compromiso, gratuit[oa], (breve|una) llamada de, (1[05]|[23]0|diez|quince) minutos(?= para| esta| ?\?), como (el|la) (tuy|suy|vuestr)[oa], (tu|su) (perfil|trayectoria), candidat[oa]s?, (he visto|vi) (tu|su) (web|perfil|trabajo|portfolio), persona adecuada, mi (correo|mensaje) anterior`);

export const findCalendarAnswer = phraseFinder(`
  ^(accepted|declined|tentative(ly accepted)?|zugesagt|abgelehnt|angenommen|mit vorbehalt|acceptée?|refusée?|provisoire|aceptad[oa]|rechazad[oa]|provisional|read|gelesen)(?= ?:)`);

/** A line at which a person's words end, and their signature or a legal notice begins. */
export const findClosing = phraseFinder(String.raw`
  ^((best|kind|warm)(est)? )?(regards|wishes)\W*$, ^(best|sincerely|cheers)\W*$, ^((mit )?(freundliche|viele|beste|liebe|herzliche|schöne)n? )?gr(üße|uß)n?\W*$, ^(vg|lg|mfg)\W*$
  ^(bien )?(cordialement|à vous|amicalement)\W*$, ^(un )?(saludo|abrazo)s?( cordial~)?\W*$, ^atentamente\W*$
  ^\W*(confidentiality|disclaimer), ^\W*(this|the information in this) (e-?mail|message|communication) … (is|are|may|contains) … (confidential|intended|privileged|property)
  ^\W*diese (e-?mail|nachricht) (enthält|ist|kann), ^\W*ce (message|courriel) … (est|sont|peut) … confidentiel~, ^\W*este (mensaje|correo) … (es|son|puede|va) … (confidencial~|dirigid~)`);
