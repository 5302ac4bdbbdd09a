/** VS Code makes links, to commands too, of Markdown in a message, and a message may quote the user's source. */
export function withoutLinks(message: string): string {
  return message.replaceAll('](', '] (');
}
