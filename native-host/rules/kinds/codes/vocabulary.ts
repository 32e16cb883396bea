import { anyOf } from '../../../base/word-list.ts';

/** Compiling takes milliseconds, and so waits until the pattern is used. */
function lazy(source: string, flags = 'iu'): () => RegExp {
  let pattern: RegExp | undefined;
  return () => {
    pattern ??= new RegExp(source, flags);
    return pattern;
  };
}

/** "Code" may end a compound, as in Anmeldecode, and take an ending, as in koodisi. */
const CODE = anyOf(`
  (?<!\\b(?:uni|en|de|x|op))codes?(?![a-z]), c[oó]digos?, codice, \\bcod(?:ul|i)?\\b, k[oóò]d(?!ak)\\p{L}{0,6}, kood\\p{L}{0,4}, \\bmsimbo, \\bmã(?!\\p{L}), \\bma (?:xac|kich)\\b
  код\\p{L}{0,3}, κωδικ\\p{L}{1,4}, קוד, رمز, كود, کد, کوڈ, कोड, ओटीपी, কোড, குறியீ, కోడ్, รหัส, კოდი, կոդ, コード, 코드, [码碼], (?:認証|確認)番号, (?:[4-8]|four|six)[- ](?:digit|stellig|chiffres|dígitos|cifre), [4-8](?:桁|位数|자리), 인증 ?번호
  \\b(?:t?otp|pin|(?:m|sms)?tan|token|2fa)\\b, (?:verification|authentication|security|one[- ]?time|log-?in|sign-in) (?:number|key), (?:one[- ]?time|temporary) pass(?:word|phrase), einmal-?(?:pass|kenn)wort, ワンタイムパスワード`);

const PASSWORD = anyOf(`
  pass(?:word|wort|ord), kennwort, mot de passe, contraseña, \\bclave\\b, \\bsenha\\b, palavra-passe, wachtwoord, hasło, heslo, jelsz\\p{L}{1,4}, lösenord, salasana\\p{L}{0,3}, şifre\\p{L}{0,5}, \\bparol[aă]
  kata sandi, mật khẩu, парол\\p{L}, סיסמ\\p{L}, كلمة (?:ال)?(?:مرور|سر), पासवर्ड, パスワード, 비밀번호, 口令`);

const IS = anyOf(`
  is, it's, ist, lautet, est(?: le)?, es(?: el)?, è, é, er, är, on, to, je, este, ni, adalah, ialah, là, είναι, هو, הוא, คือ, は, 为, 為, 是, 는, 은`);

const ENTER = anyOf(`
  \\b(?:enter(?:ing)?|type|use|using|input|paste|copy|key in|provide|quote|submit|g[ie]b(?:en)?|eingeben|tippe|verwenden?|nutzen?|saisi\\w{1,4}|entre[rz]|tapez|renseignez|utili[sz]\\w{1,2})\\b
  \\b(?:ingres[ae]|introdu[czs]\\p{L}{1,3}|escrib[ae]|us[ao]|digit[ae]|insira|informe|inseri\\w{2,3}|vul|voer|gebruik|ange|använd|skriv inn?|indtast|bruk|brug|syötä|käytä)(?!\\p{L})
  wpisz, wprowadź, użyj, zadej(?:te)?, írja be, adja meg, \\bgirin\\w{0,2}, masukkan, gunakan, nhập, введ[иі](?:те|ть)?, въведете, используйте, укажите
  πληκτρολογήστε, εισαγάγετε, أدخل, استخدم, وارد, להזין, הזן, दर्ज, กรอก, ป้อน, [输輸]入, 填写, 入力, 입력`);

/** Records that have a number of their own. */
const RECORD = anyOf(`
  order, invoice, receipt, ticket, case, issue, pr, request, build, run, job, version, booking, reservation, flight, tracking, parcel, shipment, contract, policy, claim, room, ref(?:erence)?
  \\p{L}{0,12}rechnung, bestellung, auftrag, sendung, commande, facture, colis, dossier, pedido, factura, fatura, fattura, ordine, factuur, bestelling, faktur[ay], zamówieni[ae], заказ, счёт, 注文, [订訂][单單], 주문`);

const NUMBERED = '(?:s?[ -]?(?:number|nummer|n[or]?[.°]?|id|番号|[号號]|번호))?';

export const codeWord = lazy(CODE);
export const passwordWord = lazy(PASSWORD);
export const entering = lazy(ENTER);

/** Words of signing in and of proving who one is. */
export const signingIn = lazy(
  anyOf(`
  v[eé]rif, one[- ]?time (?:\\w+ )?(?:pass|code|pin), \\botp\\b, \\bsign(?:ing)?[- ]?(?:you )?(?:in|into|on|up)\\b, \\blog(?:ging)?[- ]?(?:you )?(?:in|into|on)\\b, authenti, autenti, (?:two|2|multi)[- ](?:factor|step), \\b[2m]fa\\b, identity, it(?:'s| is) (?:really )?you\\b
  (?:security|access|auth|recovery|reset|activation|temporary|guard) (?:code|pin|pass|key|token), (?:confirm|validat|activat|unlock|access|recover)\\w{0,3} (?:\\S+ ){1,2}(?:e-?mail|account|address|device|phone), reset\\w{0,4} (?:\\S+ ){1,2}password, password reset, recovery, registration
  anmeld, einlogg, bestätig(?:e|ungscode), sicherheits(?:code|abfrage), freischalt, zugang, connexion, connecter, d'acc[eè]s, de s[eé]curit, de segur, di sicurezza, conferma, confirme, de confirma[cç], sesi[oó]n, sessão, ac+ess?o\\b, acced, \\bentrar\\b, de entrada, valid(?:ar|ation|aci)
  inlog, aanmeld, bevestig, toegang, logg?[ai]? ?(?:inn?d?\\b|på), bekr[eæä]ft, innlogg, kirjau, vahvist, logowa, weryfik, potwierd, p[rř]ihl[aá][sš], \\bov[eě][rř], belép, bejelentkez, ellenőrző, megerősít, conectare, giri[sş], doğrula, \\bmasuk\\b, pengesahan
  prijav, prisijung, pieteikš, sisselog, xác (?:minh|thực|nhận), đăng nhập, kich hoat, xac (?:minh|thuc), вход, вхід, войти, увійти, авториз, подтвер[жд], підтверд, потвърд, верифик, провероч, пријав, нэвтрэх
  εισόδου, σύνδεσ, επαλήθευσ, επιβεβαίωσ, כניסה, אימות, התחבר, تحقق, الدخول, تأكيد, ورود, ت[اأ]یید, सत्याप, लॉगिन, যাচাই, ยืนยัน, เข้าสู่ระบบ, ログイン, サインイン, 認証, 確認コード, (?:本人|アドレスの?)確認, 로그인, 인증, 본인 ?확인, [验驗][证證], 登[录入錄], 校验`),
);

/** What is said of a secret that works once: it expires soon, is not to be shared, and may not have been asked for. */
export const caution = lazy(
  anyOf(`
  (?:\\d|five|ten|fifteen|twenty|thirty)[ -]?(?:min(?:s?\\b|ut|uut)|мин|хвилин|dakika|perc|menit|phút|λεπτ|دق[ايی]|דקות|मिनट|นาที|分|분), (?:expires?|valid|within) (?:\\w+ ){1,3}hours?
  single[- ]use, (?:works|used?|valid) (?:only )?once, einmal(?:code|pass|kenn|ig), usage unique, (?:un solo|único) uso, uso único, monouso, eenmalig, eng[aå]ngs, kertakäyt, jednor[aá]z, egyszer haszn, tek kullan, одноразов, μίας χρήσης, חד-? ?פעמי, ワンタイム, 一次性, 动态, 動態, 일회용, tempor(?:ary|aire|al|ári|ane)
  (?:not|n't|never) (?:\\w+ )?(?:share|give|forward|disclose|tell|ask)\\b, (?:not|n't) (?:request|initiate|try|make this), with anyone, to yourself, niemand, nicht (?:weiter|angefordert), à personne, nadie, no (?:lo |la )?compart, não (?:o )?(?:com)?partilh, ninguém, nessuno
  nikomu, н[иі]кому, paylaşma, jangan, chia sẻ, لا تشارك, साझा, [请請]勿, 他人, 타인, 第三者`),
);

/** Codes that sign no one in. */
export const otherCode = lazy(
  anyOf(`
  \\b(?:promo(?:tion(?:al)?)?|discount|coupon|voucher|gift|card|referral|invit(?:e|ation)|offer|redemption|claim|post(?:al)?|zip|area|country|error|status|exit|return|response|reason|source|tracking|booking|reservation|ticket|qr|bar|tax|product|item|order|sort|swift|branch|dress|door|gate|entry|pick-?up|delivery|collection|locker|course|class|game|room|colou?r|wi-?fi|sim|meeting|conference|participant|customer|client)[- ]?(?:pass)?(?:codes?|pin|password)
  (?:rabatt|gutschein|aktions|buchungs|abhol|fehler|kortings|tür)-?[ck]ode?, (?:code|c[oó]digo|codice) (?:de |di |d')?(?:promo\\p{L}{0,8}|postale?|r[eé]duction|des(?:cue|co)nto|sconto|r[eé]serva\\p{L}{0,4}|prenotazione|suivi|retrait|recogida|ritiro|seguimiento|rastre\\p{L}{1,6}|erreur|error|client\\p{L}?|fiscale)
  kod (?:rabatowy|pocztowy|odbioru), indirim kodu, промокод, код (?:получения|ошибки|бронирования), (?:クーポン|エラー)コード, (?:쿠폰|할인) ?코드, (?:优惠|優惠|折扣|邮政编|取件|号|號)[码碼], code of conduct, code (?:review|freeze|coverage|change|style)`),
  'giu',
);

/** In mail about these, a bare "code" is seldom one for signing in. */
export const otherBusiness = lazy(
  anyOf(`
  \\d ?%, \\d off\\b, checkout, discount, coupon, \\bsale\\b, \\bgift\\b, redeem, free (?:shipping|delivery), \\b(?:earn|save|offer|deals?)\\b, survey, rabatt, gutschein, réduction, des(?:cue|co)nto, sconto, korting, скидк, receipt, licen[cs]e key
  book(?:ing|ed), r[eé]serva, buchung, flight, \\btrip\\b, check-in, entrance, parcel, locker, courier, your order, on delivery, paket, colis, meeting, webinar, \\bzoom\\b, \\bdial\\b, wi-?fi, \\bdoor\\b, \\bgate\\b, compil, \\bcommit\\b, \\bbug\\b, exception, (?<!in )\\berrors?\\b`),
);

/** Subjects and senders of mail that may bring a code without saying so. */
export const accountMatter = lazy(
  anyOf(`
  account, confirm, activat, secur, \\bauth, \\baccess\\b, welcome, (?:this|that) you\\b, almost (?:there|done), (?:more|last|final) step, action required, new device
  konto, willkommen, compte\\b, bienven, cuenta, \\bconta\\b, bem-vind, benvenut, welkom, аккаунт, アカウント, [账帳][户号戶號], 계정`),
);

/** These four are tried on the text just before a candidate. */
export const endsInCodeWord = lazy(
  `${CODE}(?:\\)|(?: (?:for|to|de|di|für|pour|para|для) [^\\n.:,]{1,40}(?=:| ${IS}))| \\p{L}{2,16}(?=:| ${IS}))?\\s?${IS}?[^\\p{L}\\d_.!?]{0,6}(?:[A-Z]{1,3}-)?$`,
);
export const endsInEntering = lazy(
  `${ENTER}(?: sie| th(?:e|is|ese) (?:number|digits|letters))?[^\\p{L}\\d_.!?]{0,4}$`,
);
export const endsInLeadIn = lazy(
  `(?:[:=「【]|(?<!\\w)\\[|\\s-|(?<!\\p{sc=Latin})(?!to|on)${IS}|\\b(?:with|mit|avec|con|com|met))[\\s"'*]{0,3}$`,
);
export const endsInOtherLabel = lazy(
  `(?:(?<!\\p{L})(?:${RECORD}|account|customer|member|employee|card|ending(?: in| with)?|id|no|nr|box|suite|ext|call|tel|phone|fax|port|user(?: ?name)?|copyright|©|such as|e\\.g)${NUMBERED}(?: is)?|(?<!\\b(?:the|this|following|digit)) number(?: is)?|\\byour \\w+ is|\\p{L}nummer(?: lautet| ist)?)[.:]?\\s?#? ?$`,
);

/** As in "is your Acme code", which is tried on the text just after a candidate. */
export const startsAsCode = lazy(
  `^[^\\p{L}\\d\\n]{0,3}(?:(?:${IS}|as|als|comme|como|ваш|[이가]|that's)(?![a-z])[^.\\n]{0,50}?)(?:${CODE}|${PASSWORD})`,
);

/** A record's label with its number, as in "Invoice no. 20391". */
export const labelledNumber = lazy(
  `(?<![\\p{Ll}\\p{Lu}])${RECORD}${NUMBERED}(?!(?<=[a-z])[a-z\\d]):? ?#?[A-Z-]{0,8}\\d[A-Z\\d-]{0,30}`,
  'giu',
);
