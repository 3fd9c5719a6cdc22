/** Any letter for which lower case may not be the key. It leaves out most of Latin, Cyrillic, kana, Han and Hangul. */
const INTRICATE = /[^\0-´¶-Þà-įĲ-ňŊ-žЀ-џぁ-ゖァ-ヺ一-鿿가-힣]/;

/**
 * The form in which two names are the same to a person: NFC and case-folded. Databases store it, so it must not change.
 * Text that is split at a slash or a line break has the keys of its parts, joined in the same way.
 */
export function matchKey(text: string): string {
  if (!INTRICATE.test(text)) return text.toLowerCase();
  // JavaScript has no case folding. The way through upper case joins ß, ẞ and ss; only sigma depends on its neighbours.
  return text.normalize('NFD').toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ').normalize('NFC');
}
