import { collectOwnConnections, collectTheirConnections, connectionMap } from './connection-map.js';
import { collectEmployeesPage, employees, readEmployer } from './employees.js';
import { matchOwnConnections, openOwnConnections } from './own-connections.js';
import { collectCommenters, collectReactors, findPostThread, postResponders } from './post.js';
import { profileBatch, readListedProfile } from './profiles.js';
import { collectSalesPage, findSavedByName, salesSearch } from './sales.js';
import { collectSearchPage, peopleSearch } from './searches.js';

export const bulkReads = {
  matchOwnConnections,
  collectSearchPage,
  findSavedByName,
  collectSalesPage,
  collectCommenters,
  collectReactors,
  findPostThread,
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
  openPost: postResponders.open,
  finishPost: postResponders.finish,
  openEmployees: employees.open,
  finishEmployees: employees.finish,
  openConnectionMap: connectionMap.open,
  finishConnectionMap: connectionMap.finish,
  openProfileBatch: profileBatch.open,
  finishProfileBatch: profileBatch.finish,
};
