import { Disposable, type LanguageStatusItem, LanguageStatusSeverity, languages } from 'vscode';
import { type LanguageClient, State } from 'vscode-languageclient/node';
import { STATUS_NOTIFICATION, type Status } from '../../shared/messages';
import { COMMANDS } from './commands';
import { withoutLinks } from './plain-text';
import { GO_DOCUMENTS } from './server';

type Look = Pick<LanguageStatusItem, 'detail' | 'busy' | 'severity' | 'command'>;

const SHOW_LOG = { title: 'Show Log', command: COMMANDS.showLog };

const STARTING: Look = {
  detail: 'starting',
  busy: true,
  severity: LanguageStatusSeverity.Information,
  command: SHOW_LOG,
};

const STOPPED: Look = {
  detail: 'the server has stopped',
  busy: false,
  severity: LanguageStatusSeverity.Error,
  command: { title: 'Restart', command: COMMANDS.restart },
};

/** Keeps the item behind the `{}` of the status bar up to date. */
export function showStatus(client: LanguageClient): Disposable {
  const item = languages.createLanguageStatusItem('embedsight.status', GO_DOCUMENTS);
  Object.assign(item, { name: 'Embedsight', text: 'Embedsight' }, STARTING);
  return Disposable.from(
    item,
    client.onNotification(STATUS_NOTIFICATION, (status: Status) => {
      Object.assign(item, lookOf(status));
    }),
    client.onDidChangeState(({ newState }) => {
      if (newState !== State.Running) Object.assign(item, newState === State.Starting ? STARTING : STOPPED);
    }),
  );
}

function lookOf({ goVersion, target, problems, indexing }: Status): Look {
  const build = [goVersion, target, indexing && 'indexing'].filter(Boolean).join(', ');
  return {
    detail: withoutLinks([build, ...problems].join(' · ')),
    busy: indexing,
    severity: problems.length > 0 ? LanguageStatusSeverity.Warning : LanguageStatusSeverity.Information,
    command: SHOW_LOG,
  };
}
