/** `a, b and c`, or `a, b and 3 more`. */
export function enumeration(items: readonly string[], most: number = items.length): string {
  const parts = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : (parts[0] ?? '');
}
