const BEYOND_ASCII = /[\u0080-\uffff]/;

/**
 * The form in which two names are the same to a person: NFC and case-folded. Databases store it, so it must not change.
 * The key of a path is the key of its folder followed by the key of its file name.
 */
export function matchKey(text: string): string {
  if (!BEYOND_ASCII.test(text)) return text.toLowerCase();
  // JavaScript has no case folding. The way through upper case joins ß, ẞ and ss; only sigma depends on its neighbours.
  return text.normalize('NFD').toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ').normalize('NFC');
}
