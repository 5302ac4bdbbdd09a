// How alike the names of two methods are.

/** `FindByID` gives `find`, `by` and `id`. */
export function wordsOf(name: string): string[] {
  return (name.match(/\p{Lu}+s?(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+|\p{Lo}+/gu) ?? []).map((word) =>
    word.toLowerCase(),
  );
}

/** In a shorter word, one letter more often makes another word than a typo: `Get` and `Set`. */
const SHORTEST_MISSPELT_WORD = 5;

/** Whether two names differ only in case, or by one slip of the keys in one word. */
export function isMisspelling(a: string, b: string): boolean {
  const [first, second] = [wordsOf(a), wordsOf(b)];
  if (first.join('') === second.join('')) return true;
  if (first.length !== second.length) return false;
  const [pair, another] = first
    .map((word, index): [string, string] => [word, second[index] ?? ''])
    .filter(([word, other]) => word !== other);
  return pair !== undefined && !another && isTypo(...pair);
}

function isTypo(a: string, b: string): boolean {
  if (/\d/.test(a + b)) return false;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [restA, restB] = [a.slice(same), b.slice(same)];
  if (restA === `${restB[1]}${restB[0]}${restB.slice(2)}` || restA + restB === 's') return true;
  // A first or last letter marks a variant: `Infof` and `Infow`, `Print` and `Sprint`.
  if (
    Math.max(a.length, b.length) < SHORTEST_MISSPELT_WORD ||
    same === 0 ||
    /^[fw]{1,2}$/.test(restA + restB)
  )
    return false;
  return restA.slice(1) === restB || restA === restB.slice(1) || restA.slice(1) === restB.slice(1);
}

/** Whether one name could be the other after a rename: they share at least half of the shorter one's words. */
export function sharesWords(a: string, b: string): boolean {
  const [first, second] = [wordsOf(a), wordsOf(b)];
  const shared = first.filter((word) => second.includes(word)).length;
  return shared * 2 >= Math.min(first.length, second.length) && shared > 0;
}
