import { anyOf } from '../../../base/word-list.ts';

/** Compiling takes milliseconds, and so waits until the pattern is used. */
function lazy(source: string, flags = 'iu'): () => RegExp {
  let pattern: RegExp | undefined;
  return () => {
    pattern ??= new RegExp(source, flags);
    return pattern;
  };
}

function list(entries: string): () => RegExp {
  return lazy(anyOf(entries));
}

/** "Code" may end a compound, as in Anmeldecode, and take an ending, as in koodisi. */
const CODE = anyOf(`
  (?<!\\b(?:uni|en|de|x|op))codes?(?![a-z]), c[oó]digos?, codice, \\bcod(?:ul|i)?\\b, k[oóò]d(?!ak)\\p{L}{0,6}, kood\\p{L}{0,4}, \\bmsimbo, \\bmã(?!\\p{L}), \\bma (?:xac|kich)\\b
  код\\p{L}{0,3}, κωδικ\\p{L}{1,4}, קוד, رمز, كود, کد, کوڈ, कोड, ओटीपी, কোড, குறியீ, కోడ్, รหัส, კოდი, կոդ, コード, 코드, [码碼], (?:認証|確認)番号, tunnuslu, (?:[4-8]|four|six)[- ]?(?:stellig|digit), \\bdigits\\b, chiffres\\b, d[ií]gitos, \\bcifre\\b, ziffern, cijfers, siffror, цифры, \\bangka\\b, 数字, 숫자, [4-8](?:桁|位数|자리), 인증 ?번호
  \\b(?:t?otp|pin|(?:m|sms)?tan|token|2fa)\\b, (?:verification|authentication|activation|security|reset|recovery|temporary|one[- ]?time|log-?in|sign-in) (?:number|key), n[uú]m[eé]ro d[ei] (?:v[eé]rifica|s[eé][cg]uri|sicur), (?:one[- ]?time|temporary) pass(?:word|phrase), einmal-?(?:pass|kenn)wort, ワンタイムパスワード`);

const PASSWORD = anyOf(`
  pass(?:word|wort|ord), kennwort, mot de passe, contraseña, \\bclave\\b, \\bsenha\\b, palavra-passe, wachtwoord, hasło, hesl[oa], jelsz\\p{L}{1,4}, lösenord, salasana\\p{L}{0,3}, şifre\\p{L}{0,5}, \\bparol[aă]
  kata sandi, mật khẩu, парол\\p{L}, סיסמ\\p{L}, كلمة (?:ال)?(?:مرور|سر), पासवर्ड, パスワード, 비밀번호, 口令, adgangskode, \\bchave\\b, \\bclé(?!\\p{L}), \\bchiave\\b, lozink\\p{L}, geslo, slaptažod\\p{L}{1,3}`);

const IS = anyOf(`
  is, it's, ist, lautet, est(?: le)?, es(?: el)?, è, é, er, är, on, to, je, este, és, yra, ir, ni, adalah, ialah, là, είναι, هو, הוא, הינו, ay, คือ, は, 为, 為, 是, 는, 은`);

const ENTER = anyOf(`
  \\b(?:enter(?:ing)?|typ(?:e|ing)|us(?:e|ing)|input|past(?:e|ing)|copy|(?:key|fill|put|punch|tap|pop) (?:\\w+ )?in(?:to)?|provide|supply|submit|when (?:asked|prompted)|g[ie]b(?:en)?|ein(?:zu)?(?:geben|tragen)|eingabe|trag(?:en?)?|tipp(?:en?)?|verwenden?|nutzen?)\\b
  (?<!\\p{L})(?:saisi\\w{1,4}|entre[rz]|tapez?|renseigne[rz]?|(?:re)?copie[rz]?|indiquez|utili[sz]\\w{1,2}|ingres[aáe]r?|introdu\\p{L}{0,5}|escrib[aeí]|escreva|teclea|coloque|scrivi|folos\\p{L}{3,5}|pon(?:ga)?|us[aoá]|digit[ae]r?|insira|informe|inseri\\w{1,4}|immetti)(?:l[oa])?(?!\\p{L})
  (?<!\\p{L})(?:vul|voer|typ|gebruik|ange|använd|skriv|fyll i|oppgi|angiv|indtast|tast|bruk|brug|sláðu|syöt\\p{L}{1,8}|käytä|kirjoita|sisesta\\w{0,2}|ievadi\\w{0,2}|įvesk\\w{0,3}|unesi\\w{0,2}|upiši\\w{0,2}|vnesi\\w{0,2}|gir(?:in\\w{0,2})?|yazın|yaz|kullan(?:ın)?|anna|ilagay|weka|ingiza)(?!\\p{L})
  wpis[zu], przepisz, wprowadź, használ(?:d|ja), podaj\\b, użyj, zad[ea]j(?:te)?, vložte, použi[jt]t?e, opište, ír(?:ja|d) be, ad(?:ja|d) meg, masukkan, ketik, gunakan, nhập, введ[иі](?:те|ть)?, въведете, унесите, использу[йя], використ, скорист, dùng, ใช้รหัส, укажите
  πληκτρολ\\p{L}{4,6}, εισ[αά]γ\\p{L}{3,5}, χρησιμοποι, [أإا]دخا?ل, استخدم, وارد, درج کر, להזין, הזי?[ןנ]ו?, הקל[יד]\\p{L}{0,2}, दर्ज, उपयोग कर, डालें, লিখুন, உள்ளிட, กรอก, ป้อน, [输輸填]入, 填[写寫], 入力, 입력`);

/** Records that have a number of their own. */
const RECORD = anyOf(`
  order, invoice, receipt, ticket, case, protocolo, issue, pr, request, build, run, job, version, booking, reservation, flight, tracking, parcel, shipment, contract, policy, claim, room, ref(?:erence)?
  \\p{L}{0,12}rechnung, bestellung, auftrag, sendung, \\bcommande\\b, facture, colis, dossier, pedido, factura, fatura, fattura, ordine, factuur, bestelling, faktur[ay], zamówieni[ae], заказ, счёт, аккаунт, usu[aá]rio, utilisateur, benutzer, cliente?, kunde, 注文, [订訂][单單], 주문`);

const NUMBER = anyOf(`
  number, nummer, n[uú]m[eé]ro?, numar, \\bnomor, číslo, szám, номер, αριθμ, מספר, رقم, شماره, संख्या, หมายเลข, 番号, 번호, [号號], \\bid\\b, \\br[eé]f, \\bfolio`);

const NUMBERED = '(?:s?[ -]?(?:number|nummer|n[or]?[.°]?|id|番号|[号號]|번호))?';

export const codeWord = lazy(CODE);
export const passwordWord = lazy(PASSWORD);
export const entering = lazy(ENTER);

/** Words of signing in and of proving who one is, and of a secret that works once. */
export const signingIn = list(`
  v[eé]rif(?!ied), \\botp\\b, \\bm?tan\\b, \\b(?:sign|log)(?:g?ing)?[- ]?(?:you )?(?:\\w+ (?=in\\b))?(?:in|into|on|up)\\b(?! to (?:see|view|track|reply|pay|shop|check)), authenti, autenti, (?:two|2|multi)[- ](?:factor|step), \\b[2m]fa\\b, identi(?:t[yéàäe]|dad), (?:it|that|this)(?:'s| is| was)? (?:really )?you\\b, \\bprove\\b, (?:get|let) you (?:back )?in
  (?:security|auth|reset|activation|guard|magic) (?:code|pin|pass|key|token|number), (?:confirm|validat|activat|unlock|access|recover|secur|into)\\w{0,3} (?:\\S+ ){1,2}(?:e-?mail|account|address|device|phone), (?:reset|forg[eo]t|remember|new)\\w{0,4} (?:\\S+ ){0,2}password, \\breset\\b, recovery
  anmeld, einlogg, sicherheits(?:code|abfrage), freischalt, zurück(?:zu)?setz, neues (?:pass|kenn)wort, vergessen, wiederherstell, oubli, olvid, esquec, dimentic, vergeten, gl[öe]m[td], connexion, connecter, réinitialis, de s[eé]curit, de segur, di sicurezza, sesi[oó]n?\\b, sessão, acced, acessar, \\bentrar\\b, ingresar, valid(?:ar|ation|aci|aç), restablec, recupera, redefini, reimpost, \\breset[a-z]
  inlog, aanmeld, logg?[aei]? ?(?:inn?d?\\b|på), innlogg, innskrán, återställ, nulstil, tilbakestill, kirjau, tunnistau, log(?:owa|uj), weryfik, tożsamo, p[rř]ihl[aá][sš], \\bov[eě][rř], belép, bejelentkez, ellenőrző, hitelesít, conectare, giri[sş], doğrula, sıfırla, \\bmasuk\\b, pengesahan, atur ulang, kuingia
  prijav, prisijung, pieteikš, sisselog, xác (?:minh|thực), đăng nhập, đặt lại, kich hoat, xac (?:minh|thuc), вход, вхід, войти, увійти, верифи, верифі, провероч, восстановл, відновл, сброс, επαναφορ, איפוס, visszaállít, إعادة تعيين, रीसेट, 找回, личност, пријав, нэвтрэх, εισόδου, σύνδεσ, συνδεθ, επαλ[ηή]θε, כניסה, אימות, לאמת, התחבר
  تحقق, الدخول, ورود, تصدیق, सत्याप, लॉग ?इन, लॉगिन, साइन इन, যাচাই, লগ ?ইন, சரிபார், ยืนยันตัว, เข้าสู่ระบบ, ログイン, サインイン, 認証, 再設定, (?:本人|アドレスの?)確認, 로그인, 인증, 재설정, 본인 ?확인, [验驗][证證], 登[录入錄], 校验, 身[份分], 重[置設]
  one[- ]?time (?:\\w+ )?(?:pass|code|pin|key|token), single[- ]use, (?:works|used?|valid) (?:only )?once, temporary (?:\\w+ )?(?:pass|code|pin), einmal-?(?:code|pass|kenn), usage unique, (?:un solo|único) uso, uso único, monouso, usa e getta, one-off code, eenmalige, eng[aå]ngs, kertakäyt, jednor[aá]z, egyszer haszn, tek kullan, sekali pakai, одноразов, μίας χρήσης, חד-? ?פעמי, لمرة واحدة, یک ?بار, ओटीपी, वन.टाइम, ワンタイム, 一次性, [动動][态態][密口码碼], 일회용, 임시 비밀`);

/** Words that go with a sign-in code, but with an order or a booking too. */
export const confirming = list(`
  confirm(?!ed|ée?\\b|ad[oa]), conferm(?!at), authori[sz](?:e|ing)\\b, autori[sz], autoryz, \\bapprove\\b, aprov?b?ar\\b, a[ck]?tiv(?:a(?!mente)|er|ier|á[cl]), attiva, aktyw, regist(?:r|er(?!ed)), \\bvalide[rz]\\b, access code, d'acc[eè]s, ac+ess?o\\b, tempor(?:aire|al|ári|ane), \\bunlock, \\btrust\\b, to (?:continue|proceed|finish|complete|carry on|pair|link), when (?:asked|prompted), cadastro, inscription, iscrizione, dinámic
  you (?:\\w+ )?(?:asked|requested), angefordert, avez demandé, solicita(?:ste|do)\\b, solicitou, hai richiesto, aangevraagd, вы запросили, bist du, c'est (?:bien )?(?:vous|toi), eres tú, é você, sei tu, это вы, to ty
  identifica, challenge code, \\brestore\\b, \\bsigning\\b, signature, de firma\\b, \\bfirmar\\b, (?:pair|link)ing, (?:prüf|kontroll?)-?[ck]od, entsperr, koppel, desbloque, déblo[cq], déverrouill, sblocc, ontgrendel, odblok, разблок
  secure code, sicherheit, beveilig, s[äi]k+erhe[dt], turvakood, bezpiecz, bezpečnost, biztons, securitate, güvenlik, keamanan, bảo mật, безопасн, безпек, ασφαλεί, אבטחה, الأمان, सुरक्षा, セキュリティ, 보안, 安全
  bestätig(?!t), freig[ae]b, zugang, bevestig, toegang, bekr[eæä]ft, staðfest, vahvist, kinnit, apstiprin, patvirtin, potwierd, pot?vr[dzđ], potrd, rejestr, megerősít, onay, konfirmasi, aktifkan, melanjutkan, tiếp tục, devam, продолж, продовж, متابعة, ادامه, जारी रख, เปิดใช้, 続[け行], 계속, 승인, [继繼][续續], continu[ae]r\\b, continuare, fortzufahren, fortsätt, kontynu, aktivoi, etkinleş, rekister, aktivas, thibitish, xác nhận, đăng ký, kích hoạt, συνεχ[ίι]σ, подтвер[жд], підтверд, потвърд, потврд, регистрац, авториз, реєстрац, актив[аи][цр]
  επιβεβα[ιί], ενεργοπο, εγγραφ, הרשמה, אישור, לאשר, تأكيد, تفعيل, ت[اأ]یید, पुष्टि, ยืนยัน, 確認(?:コード|番号), [登承][録認], 가입, 확인 ?코드, [确確][认認], [注註][册冊], [绑綁]定, 激活`);

/** Where a code is typed in, and what it protects. */
export const onScreen = list(`
  \\bapp(?:li\\w{0,7}|en|ka)?\\b, apli[ck]a, uygulama, sovellu, alkalmaz, прилож, застосун, تطبيق, ऐप, แอป, アプリ, 앱, ứng dụng, \\bp[aá]g[ei], seite, \\bsid[ae]n\\b, stron[iy], stránc, sayfa, страниц, сторін, halaman, صفحة, [页頁]面, ページ, (?:\\b|web)site?\\b, sitio, сайт, browser, navigat?eur, window, fenster, screen, écran, pantalla, \\btela\\b, scherm, ekran, экран, 画面, 화면, \\bform\\b, formul
  account, [ck]ont[oau]\\b, \\btili, \\bcompte\\b, cuenta, \\búčt?e?t, fiók, hesa[bp], \\bakun, tài khoản, аккаунт, акаунт, профил, λογαριασμ, חשבון, حساب, खात[ाे], บัญชี, アカウント, [账帳][户号戶號], 계정, e-?mail, correo, e-post, почт, пошт, メールアドレス, 이메일, [邮郵]箱`);

/** Words that make a span of time the life of a code. */
export const expiring = list(`
  expir, v[aá]l[ia][db], within, \\bnext\\b, good for, \\blast(?:s|ing) (?:for|only), only lasts, \\bworks?\\b, working, lapse, (?:runs|times) out, you have, gültig, \\bgilt\\b, verf[aä]ll, läuft, innerhalb, nächsten, caduc, vence, scade, geldig, verloopt, vervalt, werkt, binnen, g[iy]l[td]ig, g[äj]e?l[ld]er, gælder, varer, u[dt]l[øö][bp], \\binom\\b, gildir, voimassa, vanhe, kehti, galioja, derīg
  ważn, wygas, w ciągu, \\bplat[íni], vyprš, érvényes, lejár, vrijedi, važi, velja, geçerli, içinde, berlaku, kedaluwarsa, hiệu lực, hết hạn, действ, истека, течение, дійсн, діє, валид, важи, ισχύ, λήγ, תקף, בתוקף, יפוג, صالح, ينتهي, خلال, صلاحي, اعتبار, معتبر, मान्य, वैध, বৈধ, ภายใน, หมดอายุ, ใช้ได้, 有[効效], 失效, [过過]期, [内內], 유효, 만료, 이내, 안에`);

/** Minutes, or an hour or two. */
export const shortTime = list(`
  (?<!\\p{L})min(?:s?\\b|[uú]u?t|ūt|út), \\dmin, \\d ?se[ckg], минут, мин\\., хвилин, dakika, \\bperc(?:ig|en)?\\b, mínút, menit, \\bminit, phút, λεπτ, دق[ايی], דקות, मिनट, মিনিট, منٹ, நிமிட, นาที, 分[钟鐘間以], \\d ?[分분]
  \\b(?:an|one|1|2|two) hours?, (?:einer? |halben? |viertel)stunde, (?:une |demi-|d')heure, (?:una|uma|media|meia|de) hora, kwadrans, kwartier, \\bsoon\\b, shortly`);

/** A code is not to be shared, and may not have been asked for. */
export const caution = list(`
  (?:not|n't|never) (?:\\w+ )?(?:share|give|forward|disclose|tell|ask|request|initiate|try|make this|you)\\b, with anyone, to yourself, ignor, disregard, niemand, nicht (?:weiter|angefordert), à personne, nadie, no (?:lo |la )?compart, não (?:o )?(?:com)?partilh, ninguém, nessuno, negeer, negeren, nimănui, senkivel
  nikom, किसी (?:को|के), לאיש, לאף אחד, أي شخص, أحد, người khác, ผู้อื่น, kenelle, kimse, н[иі]ко(?:му|го), [иі]гнор, paylaşma, jangan, abaikan, chia sẻ, bỏ qua, κανέναν, αγνο, התעלם, لا تشارك, تجاهل, साझा, [请請]勿, 忽略, 他人, 타인, 무시, 第三者, 心当たり`);

/** Codes that sign no one in. */
export const otherCode = lazy(
  anyOf(`
  \\b(?:promo(?:tion(?:al)?)?|discount|coupon|voucher|gift|card|referral|invit(?:e|ation)|offer|redemption|claim|post(?:al)?|zip|area|country|error|status|exit|return|response|reason|source|tracking|booking|reservation|ticket|qr|bar|tax|product|item|order|sort|swift|branch|dress|door|gate|entry|pick-?up|delivery|collection|locker|course|class|game|room|colou?r|wi-?fi|sim|meeting|conference|participant|customer|client)[- ]?(?:pass)?(?:codes?|pin|password)
  (?:rabatt|gutschein|aktions|buchungs|abhol|fehler|kortings|tür)-?[ck]ode?, (?:code|c[oó]digo|codice) (?:de |di |d')?(?:promo\\p{L}{0,8}|postale?|r[eé]duction|des(?:cue|co)nto|sconto|r[eé]serva\\p{L}{0,4}|prenotazione|suivi|retrait|recogida|ritiro|seguimiento|rastre\\p{L}{1,6}|erreur|error|client\\p{L}?|fiscale)
  kod (?:rabatowy|pocztowy|odbioru), indirim kodu, промокод, код (?:получения|ошибки|бронирования), (?:クーポン|エラー)コード, (?:쿠폰|할인) ?코드, (?:优惠|優惠|折扣|邮政编|取件|号|號)[码碼], code of conduct, code (?:review|freeze|coverage|change|style)`),
  'giu',
);

/** What other codes are for: discounts, doors, collecting something, meetings and games. */
export const otherUse = list(`
  \\d ?[%٪], %\\d, \\d off\\b, gr[aá]t[iu]+[st], at checkout, discount, c[ou]+po[nm], kupon, voucher, cadeau, regalo, geschenk, presentkort, hediye, подар, сертификат, \\b(?:pre)?sale\\b, \\bgift\\b, redeem, (?<!feel |toll[- ])\\bfree\\b, \\b(?:earn(?:ed)?|refer|friends?|reward|bonus|cashback)\\b, бонус, survey, licen[cs]e key, product key, rabat, gutschein, réduction, des(?:cue|co)nto, sconto, korting, indirim, diskon, \\bslev, alennu, kedvezm, скидк, знижк, خصم, giảm, khuyến mãi, 割引, クーポン, 쿠폰, ポイント, 포인트, [积積]分, 房[间間], 할인, [优優]惠, 折扣
  \\b(?:doors?|gates?|lock|padlock|keypad|entrance|barrier|turnstile|garage|alarm|reception|kiosk|counter|atm|cash machines?|bike|cashier|key ?(?:box|safe)|wi-?fi|wlan|router|sim|puk)\\b, tür(?:\\b|code|schl), schlüssel(?:k|b|s|t), schloss, \\bport[ae]\\b, digicode, puerta, portão, \\bdeur, \\bslot\\b, dörr, \\bdør, portkod, drzwi, dveř, kapı, двер, домофон, 玄関, 현관, [门門][锁禁鎖]
  locker, courier, \\bdriver, motorista, conductor, chauffeur, fahrer, водител, výdej, pick-?up, \\bcollect(?:ion)?\\b, on (?:delivery|arrival), abhol, packstation, retrait, livreur, casier, recog[ei], repartidor, entregador, retirada, ritir, corriere, ophal, afha[al], hämta, \\bhent, nout[oa], noud, odbi[oó]r, paczkomat, vyzved, kurye, kurir, курьер, выдач, постамат, поштомат, איסוף, 受取, 受け取り, コンビニ, 取[件貨货餐], 픽업
  \\b(?:show|present|tell|give) (?:this|the|it at|him|her|them)\\b, vorzeig, \\bzeigen?\\b, présente[rz], mu[eé]str, mostr[ae], pres[eé]nt[ae], \\btoon\\b, uka[zž]te, pokaż, göster, tunjukkan, покаж, пред.яв, назовите, 提示して, 店頭, 出示, 제시
  meeting, webinar, вебинар, \\bzoom\\b, \\bdial\\b, press (?:hash|pound), \\bvisio, [ck]onferen[cz], \\bquiz, \\blobby, r[eé]uni[oóã], riunione, besprechung, vergadering, m[øö]te, kokou, spotkani, toplantı, конференц, встреч, cuộc họp, rapat, اجتماع, ミーティング, [会會][议議], 회의`);

/** What mail with other numbers is about: orders, bookings, bills, faults and changes that were made. */
export const otherBusiness = list(`
  \\border\\b(?! to), bestell, commande, pedido, encomenda, \\bordine, zamówie, objedn[aá]v, sipariş, tilau, beställ, rendelés, comand[aă], pesanan, đơn hàng, заказ, замовлен, παραγγελ, הזמנ, ऑर्डर, สั่งซื้?อ, 注文, [订訂][单單], 주문, parcel, shipp?(?:ed|ment), tracking, pak+et, colis, paquete, kargo, посылк
  book(?:ing|ed), r[eé][sz]er[vw](?!ed|ad[oi]s|és), buchung, prenota, boe?kn?ing, varau, foglalás, брон, κράτησ, حجز, 予約, 예약, [预預][订訂约約], flight, \\bpnr\\b, \\btrip\\b, check-in, appointment, tickets?\\b, \\btermin\\b, rendez-vous, \\bcita\\b, afspra, randevu, receipt, invoice, rechnung, nota fiscal, fa[ckt]?tu+r, [发發取]票, 請求書, \\brefund
  compil, \\bcommit\\b, \\bbug\\b, exception, (?<!in )\\berrors?\\b, fehler, \\bfout, erreur, ошибк, (?:was|been|successfully) (?:changed|updated|added|enabled|completed?|approved|verified), wurde (?:\\S+ ){0,3}geändert, été modifié, gewijzigd, alterad[ao], zmienion, değiştirildi, измен[её]н, 変更されました, 변경되었`);

/** Subjects and senders of mail that may bring a code without saying so. */
export const accountMatter = list(`
  account, confirm, activat, secur, \\bauth, \\baccess\\b, welcome, (?:this|that) you\\b, almost (?:there|done), (?:more|last|final) step, action required, new device
  konto, willkommen, compte\\b, bienven, cuenta, \\bconta\\b, bem-vind, benvenut, welkom, аккаунт, アカウント, [账帳][户号戶號], 계정`);

/** These four are tried on the text just before a candidate. */
export const endsInCodeWord = lazy(
  `(?:${CODE}|${PASSWORD}(?=:| ${IS} [^a-z]))(?:\\)|, \\p{L}{2,16}(?=:)|(?: (?:for|to|de|di|für|pour|para|для) [^\\n.:,]{1,40}(?=:| ${IS}))| \\p{L}{2,16}(?=:| ${IS}))?\\s?${IS}?[^\\p{L}\\d_.!?]{0,6}(?:[A-Z]{1,3}-)?$`,
);
export const endsInEntering = lazy(
  `${ENTER}(?: sie| bitte| einfach| th(?:e|is|ese)| le| el| το| die| [oa]| il){0,3}(?: ${NUMBER}| digits| letters| zahl| число)?[^\\p{L}\\d_.!?]{0,4}$`,
);
export const endsInLeadIn = lazy(
  `(?:[:=「【]|(?<!\\w)\\[|\\s-|(?<!\\p{sc=Latin})(?!to|on)${IS})[\\s"'*]{0,3}$`,
);
export const endsInOtherLabel = lazy(
  `(?:(?<!\\p{L})(?:${RECORD}|account|customer|member|employee|card|ending(?: in| with)?|id|no|nr|box|suite|ext|call|tel|phone|fax|port|user(?: ?name)?|copyright|©|such as|like|e\\.g)${NUMBERED}(?: is)?)[.:]?\\s?#? ?$`,
);

/** As in "Location:" or "your member number is". */
export const endsInLabel = lazy(
  `(?:^[^\\s:]{1,24}(?: [^\\s:]{1,20})? ?:|\\byour \\w+ is|(?<!\\b(?:the|this|ce|secret|magic) )${NUMBER}\\p{L}{0,4}(?: [\\p{L}']{1,16}){0,3} ?${IS}?:?)\\s?#?$`,
);

/** As in "project code", "Termincode" or "código de cita". The name may yet be one of signing in. */
export const endsInCodeName = lazy(
  `(?:(?<!\\p{L})(?!(?:this|that|your|following|with|digit|unique|device|secret|personal|die\\w+|dein\\w*|ihre\\w*|folgende\\w*|votre|deze|jouw|volgende|onderstaande|${ENTER}) )[a-z]{4,20} (?:code|pin)|(?<!\\p{L})(?!pass|pin)\\p{L}{3,20}[ck]oo?d[ei]?n?|${CODE} (?:d[eiao] |d')?(?!${IS}[ :])(?!\\p{L}{0,12}(?:lautet|below|suivant|personnel|secret|الخاص))\\p{L}{5,16}(?: \\p{L}{2,6}){0,3}?)(?: ${IS})? ?:?\\s?$`,
);

/** "Your code", with no word to say that it is a code for something else. */
export const plainCode = lazy(
  `(?:^|(?<!\\p{L})(?:your(?: new)?|dein|ihr|votre|ton|[ts]u|[st]eu|tuo|uw|je|jouw|din|twój|váš|ваш|твой) )(?:${CODE}|${PASSWORD})(?= ?(?:[:\\d_-]|$|${IS}\\s))`,
  'imu',
);

/** As in "your Acme code". */
export const branded = lazy('\\b(?:[Yy]our [A-Z]|[A-Z][a-z]{1,20}[A-Z])\\S{1,20} code\\b', '');

/** As in "4821 into the app" or "4821 para entrar", whatever the verb before it. */
export const startsAsInstruction = lazy(
  `^ (?:to|into|in|on|um|om|pour|dans|sur|para|en|n[oa]|per|nel\\w{0,2}|för att|for [aå]t?|aby|pentru|untuk|để|[вуi]|на|чтобы|щоб)[ ']`,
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
