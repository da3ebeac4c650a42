const PLAIN = /^[ -~]*$/;
const DIGIT = /\p{Nd}/u;
const UNEXPANDED = /[$#%]\{|\{\{|\$V\.|^\W*(?:undefined|null|nan|\[object \w+\])\W*$|^\W*workitem\.[\w.]+\W*$/i;

/** Removes invisible characters and folds full-width ones. Line breaks become `\n`, other white space a space. */
export function cleanText(text: string): string {
  if (PLAIN.test(text)) return text.trim();
  return text
    .replace(/[\r\v\f\u0085\u2028\u2029]/g, '\n')
    .replace(/\t/g, ' ')
    .replace(/(?!\n)[\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}]/gu, '')
    .normalize('NFKC')
    .replace(/[^\S\n]/g, ' ')
    .replace(/[‘’ʼ]/g, "'")
    .replace(/[“”„]/g, '"')
    .replace(/[、،]/g, ',')
    .replace(/[\p{Pd}\u2212\u2043]/gu, '-')
    .trim();
}

/** Rewrites the digits of any script as 0 to 9. */
export function toLatinDigits(text: string): string {
  return text.replace(/(?![0-9])\p{Nd}/gu, (digit) => {
    // Unicode keeps each script's digits together and in order, starting at zero.
    const codePoint = digit.codePointAt(0) ?? 0;
    let zero = codePoint;
    while (DIGIT.test(String.fromCodePoint(zero - 1))) zero--;
    return String((codePoint - zero) % 10);
  });
}

/** Undoes URL escapes, leaving any that are malformed. */
export function unescapeUrl(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** True for a workflow variable that was not substituted, and for what a script prints for one that is unset. */
export function isUnexpandedVariable(text: string): boolean {
  return UNEXPANDED.test(text);
}

export function digitsOf(text: string): string {
  return text.replace(/\D/g, '');
}
