/** package.json gives each of these its title and its menus. */
export const COMMANDS = {
  goToOwner: 'embedsight.goToOwner',
  showMembers: 'embedsight.showMembers',
  showEmbedders: 'embedsight.showEmbedders',
  explainRule: 'embedsight.explainRule',
  showSilentChanges: 'embedsight.showSilentChanges',
  openSample: 'embedsight.openSample',
  openBug: 'embedsight.openBug',
  restart: 'embedsight.restart',
  showLog: 'embedsight.showLog',
  turnToMembers: 'embedsight.view.turnToMembers',
  turnToEmbedders: 'embedsight.view.turnToEmbedders',
  turnToKeys: 'embedsight.view.turnToKeys',
  followCursor: 'embedsight.view.followCursor',
  keepType: 'embedsight.view.keepType',
  copySelector: 'embedsight.view.copySelector',
  copyStableName: 'embedsight.view.copyStableName',
  copyIndex: 'embedsight.view.copyIndex',
  copyJsonPath: 'embedsight.view.copyJsonPath',
  copyMermaid: 'embedsight.view.copyMermaid',
} as const;

export const VIEW = 'embedsight.embedding';

/** The context keys that package.json's conditions read. */
export const CONTEXT = {
  active: 'embedsight.active',
  direction: 'embedsight.view.direction',
  hasTree: 'embedsight.view.hasTree',
} as const;
