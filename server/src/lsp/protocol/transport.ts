import type { Connection } from 'vscode-languageserver/node';
import { createConnection, ErrorCodes, StreamMessageReader, StreamMessageWriter } from './library';
import { messageValidation, send } from './message-validation';

/** How long the messages that came before the end of the input have to be answered. */
const LAST_ANSWERS_MILLISECONDS = 2000;

/** Keeps the connection open when the input ends, since a closed one throws at every message sent. */
class InputReader extends StreamMessageReader {
  protected override fireClose(): void {
    // As the protocol has it for an `exit` that no `shutdown` came before.
    process.exitCode = 1;
    setTimeout(() => process.exit(), LAST_ANSWERS_MILLISECONDS).unref();
  }
}

/** A message is handled once `prepare` has settled for it, which must be before the next turn of the event loop. */
export function connectToStandardStreams(prepare: (method: string) => Promise<void> | undefined): Connection {
  const writer = new StreamMessageWriter(process.stdout);
  const reader = new InputReader(process.stdin);
  reader.onError(
    ({ message }) => void send(writer, { id: null, error: { code: ErrorCodes.ParseError, message } }),
  );
  return createConnection(reader, writer, { messageStrategy: messageValidation(writer, prepare) });
}
