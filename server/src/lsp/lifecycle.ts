import { ErrorCodes, Message, type MessageStrategy, type MessageWriter } from 'vscode-languageserver';

/** Holds the protocol's order: nothing before `initialize`, one of it, and nothing but `exit` after `shutdown`. */
export function lifecycleGuard(writer: MessageWriter): MessageStrategy {
  let phase: 'new' | 'running' | 'shutDown' = 'new';
  const objection = (method: string): { code: number; message: string } | undefined => {
    if (method === 'exit') return undefined;
    if (phase === 'shutDown')
      return { code: ErrorCodes.InvalidRequest, message: 'the server has been shut down' };
    if ((phase === 'new') === (method === 'initialize')) return undefined;
    return phase === 'new'
      ? { code: ErrorCodes.ServerNotInitialized, message: 'the server is not initialized' }
      : { code: ErrorCodes.InvalidRequest, message: 'the server is already initialized' };
  };
  return {
    handleMessage(
      message: Message,
      next: Parameters<MessageStrategy['handleMessage']>[1],
    ): Promise<void> | void {
      if (!Message.isRequest(message) && !Message.isNotification(message)) return next(message);
      const error = objection(message.method);
      if (error) {
        const response = Message.isRequest(message) ? { jsonrpc: '2.0', id: message.id, error } : undefined;
        return response && writer.write(response);
      }
      if (message.method === 'initialize') phase = 'running';
      if (message.method === 'shutdown') phase = 'shutDown';
      return next(message);
    },
  };
}
