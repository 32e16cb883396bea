/** Numbers whose own form shows that they are no codes. */

export const DATE_OR_TIME =
  /\b(?:19|20)\d\d[-/.][01]?\d[-/.][0-3]?\d\b|\b[0-3]?\d[-/.][0-3]?\d[-/.](?:19|20)\d\d\b|\b[0-2]?\d:[0-5]\d(?::[0-5]\d)?(?:(?: ?[AP]M)? [+-][01]\d[03]0)?\b|\b(?:19|20)\d\d ?[年년]/g;

export const AMOUNT =
  /(?:[$€£¥₹₽₩₺]|\b(?:usd|eur|gbp|inr|chf|rs)[. ]) ?\d(?:[\d,.]{0,12}\d)?|\b\d[\d,.]{0,12} ?(?:[$€£¥₹₽₺%円元원]|(?<= )(?:usd|eur|gbp|chf|points|miles|credits|kr|zł|kč|ft|tl|lei|vnd|đ|руб|грн|ريال|درهم|บาท)(?!\p{L}))|\b\d{1,7}[.,]\d\d\b/giu;

export const LINK_OR_ADDRESS =
  /www\.\S+|[\w.+-]{1,64}@[\w.-]+|\b[\w-]{1,63}(?:\.[a-z][\w-]{1,63}){1,5}\/\S*/g;

/** As in 2100 Market St. */
export const HOUSE_NUMBER =
  /\b\d{4,5}(?= (?:[A-Z][a-z]{1,20} ){1,3}(?:St|Street|Ave|Avenue|Road|Rd|Blvd|Way|Drive)\b)/g;

/** As in #4821. Six digits after the sign may well be a code. */
export const NUMBERED_ITEM = /#\d{4,5}\b(?![ -]\d)/g;

/** Phone numbers, fractions, versions, network addresses and the last digits of a card. */
export const NUMBER_IN_PARTS =
  /\+\d[\d ().-]{6,18}\d|\(\d{2,5}\) ?\d[\d -]{4,10}\d|\b\d{1,4}(?:-\d{3,4}){2,3}\b|\b\d{3,4}(?: \d{3,4}){2,3}\b|\b\d{1,5}(?:[.,]\d{1,4}){1,3}\b|\b\d\.\d+|(?:[*•]{2}|\bxx+) ?\d{4}\b(?!\*)/gi;
