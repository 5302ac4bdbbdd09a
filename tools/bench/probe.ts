import { type LanguageClient, positionOf } from '../support/language-client';
import { timed } from './figures';
import { ask } from './questions';
import type { Server } from './servers';

/** Declarations at the end of an open file, in which a field is renamed again and again. */
export class Probe {
  private readonly line: number;
  private renames = 0;

  constructor(
    private readonly server: Server,
    private readonly client: LanguageClient,
    private readonly uri: string,
    text: string,
  ) {
    this.line = text.split('\n').length - 1;
  }

  /** The time from the edit to a hover that knows the new name. */
  rename(): Promise<number> {
    const { server, client, uri, line } = this;
    const end = { line: this.renames === 0 ? line : line + 3, character: 0 };
    const name = `Probe${++this.renames}`;
    const text = `type probeInner struct{ ${name} int }\ntype probeOuter struct{ probeInner }\nvar _ = probeOuter{}.${name}\n`;
    const position = { line: line + 2, character: positionOf(text, '}.‸').character };
    const headline = `field ${name} promoted from probeInner at depth 1, owner probeInner`;
    return timed(async () => {
      await client.change(uri, { range: { start: { line, character: 0 }, end }, text });
      await ask(server, client, { uri, position, name, headline });
    });
  }
}
