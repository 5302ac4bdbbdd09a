/** package.json gives each of these its title and its menus. */
export const COMMANDS = {
  goToOwner: 'embedsight.goToOwner',
  openSample: 'embedsight.openSample',
  restart: 'embedsight.restart',
  showLog: 'embedsight.showLog',
} as const;
