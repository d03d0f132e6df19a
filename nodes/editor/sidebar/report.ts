// Opens a node's report in a new tab. A plain link would not carry the editor's token.
import type { Report } from '../../admin/answers';
import { button, html, icon } from '../dom';
import { get } from '../requests';
import { complain } from './panel';
import { t } from './text';

async function openReport(nodeId: string): Promise<void> {
  // Browsers allow a new tab only straight after the click.
  const tab = window.open();
  if (!tab) return complain(t('report.blocked'));
  try {
    const report = await get<Report>(`nodes/${encodeURIComponent(nodeId)}/report`);
    const href = URL.createObjectURL(new Blob([report.html], { type: 'application/octet-stream' }));
    // Without a base, the report's links to its own sections would lead to the editor.
    const srcdoc = `<base href="about:srcdoc">${report.html}`;
    tab.document.title = report.name;
    tab.document.body.style.cssText = 'margin: 0; height: 100vh; display: flex; flex-direction: column';
    tab.document.body.append(
      html('a', { href, download: report.name, style: 'padding: 8px 16px; font: 14px sans-serif' }, t('report.save')),
      // The tab shares the editor's origin, and so its token. The sandbox keeps the file away from both.
      html('iframe', { sandbox: '', srcdoc, title: report.name, style: 'flex: 1; border: 0' }),
    );
  } catch (error) {
    tab.close();
    complain(error);
  }
}

export class ReportButton {
  private nodeId = '';
  private readonly opener = button(() => openReport(this.nodeId), icon('file-text-o'), ' ', t('report.open'));
  readonly element = html('div', { class: 'myograph-commands' }, this.opener);

  /** Without an id there is no report to offer. */
  show(nodeId?: string): void {
    this.nodeId = nodeId ?? '';
    this.element.hidden = nodeId === undefined;
  }
}
