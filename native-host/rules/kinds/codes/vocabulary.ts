import { anyOf } from '../../../base/word-list.ts';

/** "Code" may end a compound, as in Anmeldecode, and take an ending, as in koodisi. */
const CODE = anyOf(`
  (?<!\\b(?:uni|en|de|x|op))codes?(?![a-z]), c[oó]digos?, codice, codul, \\bcod\\b, \\bcodi\\b, k[oóò]d(?!ak)\\p{L}{0,6}, kood\\p{L}{0,4}, \\bkods\\b
  код\\p{L}{0,3}, κωδικ\\p{L}+, קוד, رمز, كود, کد, کوڈ, कोड, কোড, รหัส, კოდი, կոդ, コード, 코드, [码碼], (?:認証|確認)番号, 인증 ?번호
  \\bmã(?!\\p{L}), \\bma (?:xac|kich)\\b, \\botp\\b, \\bpin\\b, \\bm?tan\\b, \\btoken\\b, verification number, 2fa
  pass(?:word|wort), kennwort, mot de passe, contraseña, \\bclave\\b, \\bsenha\\b, wachtwoord, hasło, şifre\\p{L}*, парол\\p{L}, パスワード, 비밀번호`);

/** Words of signing in and of proving who one is. */
const SIGNING_IN = anyOf(`
  v[eé]rif, one[- ]?time (?:\\w+ )?(?:pass|code|pin), single[- ]use, \\botp\\b, sign[- ]?(?:in|up)\\b, signing in, log[- ]?(?:in|on)\\b, logging in, authenti, autenti, authori[sz]ation
  (?:two|2|multi)[- ](?:factor|step), \\b[2m]fa\\b, (?:security|access|auth|recovery|reset|activation|temporary|launch|guard) (?:code|pin|pass)
  confirm(?:ing)? (?:your|this|the|that it's) (?:e-?mail|account|identity|address|device|phone|you), reset(?:ting)? (?:your|the) password, password reset, recover, registration
  (?:do not|don't|never) (?:share|give|forward), did(?: not|n't) (?:request|initiate|try), was(?: not|n't) you
  anmeld, bestätigungscode, sicherheitscode, einmal(?:code|passwort|kennwort), connexion, usage unique, de sécurité, de seguridad, de seguran, di sicurezza, di conferma
  de confirma[cç], sesi[oó]n, de ac+ess?o, de entrada, di accesso, connessione, inlog, aanmeld, bevestigingscode, logg?[ai] ?(?:in|på), log ind, engangs, engångs, bekr[eæä]ft, innlogg
  kirjautu, vahvistus, logowani, weryfik, jednorazow, přihl[aá]š, prihl[aá]s, ov[eě][rř]ov, belép, bejelentkez, ellenőrző, megerősít, conectare, giri[sş], doğrulama, \\bmasuk\\b
  prijav, prisijung, pieteikš, sisselog, xác (?:minh|thực|nhận), đăng nhập, kich hoat, xac (?:minh|thuc), вход, вхід, подтвержд, підтвердж, потвърд, верифик, одноразов, провероч, пријав, нэвтрэх
  εισόδου, σύνδεσης, επαλήθευσ, כניסה, אימות, התחברות, تحقق, الدخول, تأكيد, ورود, تایید, सत्यापन, ยืนยัน, เข้าสู่ระบบ, ログイン, 認証, 確認コード, ワンタイム, 로그인, 인증, [验驗][证證], 登[录入錄], 校验, 动态`);

/** Codes that sign no one in. A number after one of these is passed over as well. */
const OTHER_CODE = anyOf(`
  (?:promo(?:tion(?:al)?)?|discount|coupon|voucher|gift(?: card)?|referral|invit(?:e|ation)|offer|redemption|claim|post(?:al)?|zip|area|country|error|status|exit|return|response|reason|source|tracking|booking|reservation|ticket|qr|bar|tax|product|item|order|sort|swift|bank|branch|dress|door|gate|pick-?up|collection|locker|course|colou?r|wi-?fi|meeting|conference|participant|customer|client)[- ]?(?:pass)?(?:codes?|pin|password)
  (?:rabatt|gutschein|aktions|buchungs|abhol|fehler|kortings)-?[ck]ode?, (?:code|c[oó]digo|codice) (?:de |di )?(?:promo\\p{L}*|postale?|r[eé]duction|descuento|desconto|sconto|r[eé]serva\\p{L}*|prenotazione|suivi|seguimiento|rastre\\p{L}+|erreur|client\\p{L}*)
  kod (?:rabatowy|pocztowy|odbioru), промокод, クーポンコード, (?:优惠|邮政编|取件|号|號)[码碼], code of conduct, code (?:review|freeze|coverage|change|style)`);

/** In mail about these, a bare "code" is seldom one for signing in. */
const OTHER_BUSINESS = anyOf(`
  \\d ?%, checkout, discount, coupon, \\bsale\\b, free shipping, rabatt, gutschein, réduction, descuento, booking, reservation, flight, check-in, parcel, locker
  meeting id, dial[- ]in, join (?:\\w+ )?meeting, join by phone, wi-?fi, \\bdoor\\b, \\bgate\\b, compil, \\bcommit\\b, \\bbug\\b, exception`);

/** What stands before a number that is something else. */
const OTHER_NUMBER = `${anyOf(`
  order, invoice, ticket, case, ref(?:erence)?, account, customer, card, ending(?: in| with)?, id, no, nr, box, suite, ext, call, tel, phone, text, fax, port, version, build, issue, pr, user, copyright, ©
  rechnung, bestellung, commande, pedido, usd, eur, gbp, inr, rs, chf`)}(?: number| no| id)?(?: is)?[.:]?\\s?#? ?$`;

interface Patterns {
  code: RegExp;
  signingIn: RegExp;
  otherCode: RegExp;
  otherBusiness: RegExp;
  otherNumber: RegExp;
}

let compiled: Patterns | undefined;

/** The patterns take milliseconds to compile, so that is put off until a code is first looked for. */
export function patterns(): Patterns {
  compiled ??= {
    code: new RegExp(CODE, 'giu'),
    signingIn: new RegExp(SIGNING_IN, 'iu'),
    otherCode: new RegExp(
      `${OTHER_CODE}(?:(?: is| lautet| est| es)?[:：]?\\s*[A-Z0-9-]*\\d[A-Z0-9-]*)?`,
      'giu',
    ),
    otherBusiness: new RegExp(OTHER_BUSINESS, 'iu'),
    otherNumber: new RegExp(`(?<!\\p{L})${OTHER_NUMBER}`, 'iu'),
  };
  return compiled;
}
