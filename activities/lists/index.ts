import { collectOwnConnections, collectTheirConnections, connectionMap } from './connection-map.js';
import { collectEmployeesPage, employees, readEmployer } from './employees.js';
import { matchOwnConnections, openOwnConnections } from './own-connections.js';
import { profileBatch, readListedProfile } from './profiles.js';
import { collectSalesPage, collectSearchPage, peopleSearch, salesSearch } from './searches.js';

export const bulkReads = {
  matchOwnConnections,
  collectSearchPage,
  collectSalesPage,
  readEmployer,
  collectEmployeesPage,
  collectOwnConnections,
  collectTheirConnections,
  readListedProfile,
};

export const bulkTransactions = {
  openOwnConnections,
  openSearch: peopleSearch.open,
  finishSearch: peopleSearch.finish,
  openSalesSearch: salesSearch.open,
  finishSalesSearch: salesSearch.finish,
  openEmployees: employees.open,
  finishEmployees: employees.finish,
  openConnectionMap: connectionMap.open,
  finishConnectionMap: connectionMap.finish,
  openProfileBatch: profileBatch.open,
  finishProfileBatch: profileBatch.finish,
};
