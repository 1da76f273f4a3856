import type * as vscode from 'vscode';
import type { Server } from '../server/server';

export interface AnalysisItem extends vscode.QuickPickItem {
  name: string;
}

/** The server's analyses, as the rows of a quick pick. */
export async function analysisItems(server: Server): Promise<AnalysisItem[]> {
  const { analyses } = await server.catalog();
  return analyses.map(({ name, title }) => ({ name, label: title, description: name }));
}
