/** RS(44, 32) over GF(256) with x^8 + x^4 + x^3 + x^2 + 1. The generator's roots are the powers 0 to 11 of x. */

export const DATA_BYTES = 32;
export const CHECK_BYTES = 12;
/** The manual's limit, one below what the code could do. */
const MAX_ERRORS = 5;

const ORDER = 255;
const POWERS = [1];
while (POWERS.length < ORDER) {
  const doubled = POWERS[POWERS.length - 1] << 1;
  POWERS.push(doubled > 0xff ? doubled ^ 0x11d : doubled);
}
const LOGS: number[] = [];
POWERS.forEach((value, exponent) => (LOGS[value] = exponent));

const power = (exponent: number): number => POWERS[((exponent % ORDER) + ORDER) % ORDER];
const multiply = (a: number, b: number): number => (a && b ? power(LOGS[a] + LOGS[b]) : 0);
const divide = (a: number, b: number): number => (a ? power(LOGS[a] - LOGS[b]) : 0);

/** Coefficients, the constant one first. A code word has them the other way round. */
type Polynomial = readonly number[];

const evaluate = (polynomial: Polynomial, x: number): number =>
  polynomial.reduceRight((sum, coefficient) => multiply(sum, x) ^ coefficient, 0);

const add = (a: Polynomial, b: Polynomial): Polynomial =>
  Array.from({ length: Math.max(a.length, b.length) }, (_, n) => (a.at(n) ?? 0) ^ (b.at(n) ?? 0));

const scale = (polynomial: Polynomial, factor: number): Polynomial => polynomial.map((c) => multiply(c, factor));

const product = (a: Polynomial, b: Polynomial): Polynomial =>
  a.reduceRight<Polynomial>((sum, coefficient) => add([0, ...sum], scale(b, coefficient)), []);

const ROOTS = POWERS.slice(0, CHECK_BYTES);
const GENERATOR = ROOTS.reduce<Polynomial>((sum, root) => product(sum, [root, 1]), [1]);

export function checkBytes(data: Uint8Array): Uint8Array {
  let remainder: Polynomial = new Array<number>(CHECK_BYTES).fill(0);
  for (const byte of data) {
    const feedback = byte ^ remainder[CHECK_BYTES - 1];
    remainder = add([0, ...remainder], scale(GENERATOR, feedback)).slice(0, CHECK_BYTES);
  }
  return Uint8Array.from(remainder).reverse();
}

/** The corrected word and how many bytes were wrong; undefined if too many were. */
export function correct(word: Uint8Array): { word: Uint8Array; errors: number } | undefined {
  const received = [...word].reverse();
  const syndromes = ROOTS.map((root) => evaluate(received, root));
  if (!syndromes.some(Boolean)) return { word, errors: 0 };
  const { locator, errors } = findLocator(syndromes);
  const places = [...received.keys()].filter((place) => evaluate(locator, power(-place)) === 0);
  if (errors > MAX_ERRORS || places.length !== errors) return undefined;

  // Forney's formula.
  const evaluator = product(syndromes, locator).slice(0, CHECK_BYTES);
  const oddTerms = locator.map((coefficient, degree) => (degree % 2 ? coefficient : 0));
  for (const place of places) {
    received[place] ^= divide(evaluate(evaluator, power(-place)), evaluate(oddTerms, power(-place)));
  }
  return { word: Uint8Array.from(received).reverse(), errors };
}

/** Berlekamp-Massey. */
function findLocator(syndromes: Polynomial): { locator: Polynomial; errors: number } {
  let locator: Polynomial = [1];
  let correction: Polynomial = [1];
  let errors = 0;
  for (let step = 0; step < syndromes.length; step++) {
    const discrepancy = product(locator, syndromes)[step];
    correction = [0, ...correction];
    const next = add(locator, scale(correction, discrepancy));
    if (discrepancy && 2 * errors <= step) {
      correction = scale(locator, divide(1, discrepancy));
      errors = step + 1 - errors;
    }
    locator = next;
  }
  return { locator, errors };
}
