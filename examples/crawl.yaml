# andante start examples/crawl.yaml --sandbox --watch
type: crawl
name: Senior engineers in Porto
search:
  keywords: engineer
  location: Porto
maxSearchResults: 10
maxProfiles: 15
match:
  groups:
    - [engineer, engineering]
    - [senior, lead, head]
  exclude: [sales]
