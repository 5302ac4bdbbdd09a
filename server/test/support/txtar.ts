/** Splits a txtar archive into its files. The text before the first `-- name --` line is a comment. */
export function parseTxtar(archive: string): Map<string, string> {
  const [, ...parts] = archive.split(/^-- (.+) --\n/m);
  const files = new Map<string, string>();
  for (let index = 0; index < parts.length; index += 2) files.set(parts[index], parts[index + 1]);
  return files;
}
