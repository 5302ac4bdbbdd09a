import type { WorkDoneProgressServerReporter } from 'vscode-languageserver';
import type { Session } from './session';

/** The protocol's work-done progress. The work does not wait for the client to accept it. */
export class WorkProgress {
  private readonly reporter: Promise<WorkDoneProgressServerReporter | undefined>;
  private percentage = 0;

  constructor({ client, connection }: Session, activity: string) {
    this.reporter = client.showsProgress
      ? connection.window.createWorkDoneProgress().catch(() => undefined)
      : Promise.resolve(undefined);
    this.send((reporter) => reporter.begin(`Embedsight: ${activity}`, 0));
  }

  report(done: number, total: number): void {
    const percentage = Math.floor((done / total) * 20) * 5;
    if (percentage <= this.percentage) return;
    this.percentage = percentage;
    this.send((reporter) => reporter.report(percentage, `${done} of ${total} files`));
  }

  end(): void {
    this.send((reporter) => reporter.done());
  }

  private send(update: (reporter: WorkDoneProgressServerReporter) => void): void {
    void this.reporter.then((reporter) => reporter && update(reporter));
  }
}
