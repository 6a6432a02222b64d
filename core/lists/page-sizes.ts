/** How many rows Andante asks for in one request, by what it reads. */
export const PAGE_SIZES = {
  /** As many as LinkedIn's own result page shows. */
  crawlHits: 10,
  search: 25,
  salesSearch: 25,
  responders: 50,
  posts: 20,
  invitations: 100,
  ownConnections: 100,
  theirConnections: 49,
  openJobs: 25,
};
