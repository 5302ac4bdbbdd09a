// Turns away the messages that break the protocol, so that no handler has to think of them.

import type { LogMessageParams, MessageStrategy, MessageWriter } from 'vscode-languageserver';
import { ErrorCodes, Message, MessageType } from './library';
import { badParameter } from './message-shapes';

type Phase = 'new' | 'running' | 'shutDown';

interface Objection {
  readonly code: number;
  readonly message: string;
}

export function messageValidation(
  writer: MessageWriter,
  prepare: (method: string) => Promise<void> | undefined,
): MessageStrategy {
  let phase: Phase = 'new';
  return {
    handleMessage(
      message: Message,
      next: Parameters<MessageStrategy['handleMessage']>[1],
    ): Promise<void> | void {
      if (!Message.isRequest(message) && !Message.isNotification(message)) return next(message);
      const { method, params } = message;
      const error = outOfOrder(phase, method) ?? malformed(method, params);
      if (error) {
        if (Message.isRequest(message)) return send(writer, { id: message.id, error });
        const log: LogMessageParams = { type: MessageType.Error, message: error.message };
        return phase === 'running' ? send(writer, { method: 'window/logMessage', params: log }) : undefined;
      }
      if (method === 'initialize') phase = 'running';
      if (method === 'shutdown') phase = 'shutDown';
      return prepare(method)?.then(() => next(message)) ?? next(message);
    },
  };
}

export function send(writer: MessageWriter, content: object): Promise<void> {
  return writer.write({ jsonrpc: '2.0', ...content });
}

/** Nothing comes before `initialize`, it comes once, and nothing but `exit` follows `shutdown`. */
function outOfOrder(phase: Phase, method: string): Objection | undefined {
  if (method === 'exit') return undefined;
  if (phase === 'shutDown')
    return { code: ErrorCodes.InvalidRequest, message: 'the server has been shut down' };
  if ((phase === 'new') === (method === 'initialize')) return undefined;
  return phase === 'new'
    ? { code: ErrorCodes.ServerNotInitialized, message: 'the server is not initialized' }
    : { code: ErrorCodes.InvalidRequest, message: 'the server is already initialized' };
}

function malformed(method: string, params: unknown): Objection | undefined {
  const name = badParameter(method, params);
  return name === undefined
    ? undefined
    : { code: ErrorCodes.InvalidParams, message: `${method}: "${name}" is missing or malformed` };
}
