import type { WorkDoneProgressServerReporter } from 'vscode-languageserver';
import type { Session } from './session';
import type { StatusReporter } from './status';

/** The work does not wait for the client's leave to show its progress. */
export class IndexingProgress {
  private readonly reporter: Promise<WorkDoneProgressServerReporter | undefined>;
  private percentage = 0;

  constructor(
    { client, connection }: Session,
    private readonly status: StatusReporter,
  ) {
    status.setIndexing(true);
    this.reporter = client.showsProgress
      ? connection.window.createWorkDoneProgress().catch(() => undefined)
      : Promise.resolve(undefined);
    this.tell((reporter) => reporter.begin('Embedsight: indexing', 0));
  }

  report(done: number, total: number): void {
    const percentage = Math.floor((done / total) * 20) * 5;
    if (percentage > this.percentage)
      this.tell((reporter) => reporter.report(percentage, `${done} of ${total} files`));
    this.percentage = percentage;
  }

  end(): void {
    this.status.setIndexing(false);
    this.tell((reporter) => reporter.done());
  }

  private tell(news: (reporter: WorkDoneProgressServerReporter) => void): void {
    void this.reporter.then((reporter) => reporter && news(reporter));
  }
}
