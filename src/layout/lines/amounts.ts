const SIGN = "[$£¥\\u20a0-\\u20c0]";
/** The commoner currencies that are written in letters. A printer that lacks a sign spells it as one of these. */
const LETTERS =
  "(?:EUR|USD|GBP|JPY|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RUB|INR|CNY|BRL|ZAR|kr|zł|Kč|Ft|Rs|руб)";
const CURRENCY = `(?:${SIGN}|(?<![A-Za-z])${LETTERS}(?![A-Za-zß-ž]))`;
/** At most trillions, so that a long series of three-digit numbers is not taken for one. */
const NUMBER = "(?:\\d{1,3}(?:[ \\u2009]\\d{3}(?!\\d)){1,4}|\\d+)(?:[.,]\\d+)*";
const AMOUNT = new RegExp(`(?:${CURRENCY}\\.? [-−]?)?${NUMBER}(?: ${CURRENCY})?`, "g");
const DIGIT = /\d/;

/** Turns the spaces in amounts, such as "€ 1 250.00", into no-break spaces. The text keeps its length. */
export function glueAmounts(text: string): string {
  return DIGIT.test(text) ? text.replace(AMOUNT, (amount) => amount.replace(/\s/g, "\xa0")) : text;
}
