# Temporal's dynamic settings. Andante also works with the defaults, but one tenant's backlog can then delay the others.

# Shares the workers between tenants, whose ids Andante sends as fairness keys.
matching.enableFairness:
  - value: true
# Fairness keeps waiting tasks in another table. This delivers the ones that were waiting before it was switched on.
# Server 1.32 no longer has this setting.
matching.enableMigration:
  - value: true
