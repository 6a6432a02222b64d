name: andante

# The service `migrate` builds this image, and Andante's other services share it. It is in no registry.
x-image: &image
  image: andante
  pull_policy: never

x-andante: &andante
  <<: *image
  init: true
  env_file: .env
  # These win over env_file, so each is only a default for what .env says.
  environment:
    DATABASE_URL: ${DATABASE_URL:-postgres://andante:${POSTGRES_PASSWORD}@postgres:5432/andante}
    TEMPORAL_ADDRESS: ${TEMPORAL_ADDRESS:-temporal:7233}
    ANDANTE_ENCRYPTION_KEY: ${ANDANTE_ENCRYPTION_KEY:?Set it in .env}
    ANDANTE_ADMIN_SECRET: ${ANDANTE_ADMIN_SECRET:?Set it in .env}
    ANDANTE_METRICS_ADDRESS: ${ANDANTE_METRICS_ADDRESS:-0.0.0.0:9464}
    ANDANTE_SANDBOX_URL: ${ANDANTE_SANDBOX_URL:-http://sandbox:3001}
    ANDANTE_DASHBOARD_URL: ${ANDANTE_DASHBOARD_URL:-http://localhost:${ANDANTE_PORT:-3000}}
    ANDANTE_TEMPORAL_UI_URL: ${ANDANTE_TEMPORAL_UI_URL:-http://localhost:8233}
    # Inside the container. In .env, these two say where the API is published.
    ANDANTE_HOST: 0.0.0.0
    ANDANTE_PORT: "3000"

x-when-ready: &when-ready
  migrate:
    condition: service_completed_successfully
  temporal-namespace:
    condition: service_completed_successfully

services:
  api:
    <<: *andante
    depends_on: *when-ready
    ports:
      - "${ANDANTE_HOST:-127.0.0.1}:${ANDANTE_PORT:-3000}:3000"
    command: api
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "node", "-e", "fetch('http://127.0.0.1:3000/ready').then((r) => process.exit(+!r.ok))"]
      interval: 15s

  worker:
    <<: *andante
    depends_on: *when-ready
    command: worker
    restart: unless-stopped
    stop_grace_period: 1m
    deploy:
      replicas: 2

  migrate:
    <<: *andante
    build: .
    depends_on:
      postgres:
        condition: service_healthy
    command: migrate

  sandbox:
    <<: *image
    volumes:
      - sandbox:/home/node
    command: sandbox --host 0.0.0.0 --state-dir /home/node/sandbox
    restart: unless-stopped

  postgres:
    image: postgres:16-bookworm
    # Parallel queries need more than the 64 MB of shared memory that a container gets by default.
    shm_size: 512mb
    volumes:
      - postgres:/var/lib/postgresql/data
    environment:
      POSTGRES_USER: andante
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    command: postgres -c max_connections=300 -c log_error_verbosity=terse
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "andante"]
      interval: 3s
      retries: 30

  temporal-schema:
    image: temporalio/admin-tools:1.31.2
    depends_on:
      postgres:
        condition: service_healthy
    environment:
      SQL_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    entrypoint:
      - sh
      - -ec
      - |
        for pair in temporal:temporal temporal_visibility:visibility; do
          tool="temporal-sql-tool --plugin postgres12 --ep postgres -p 5432 -u andante --db $${pair%:*}"
          $$tool create
          $$tool setup-schema -v 0.0
          $$tool update-schema -d /etc/temporal/schema/postgresql/v12/$${pair#*:}/versioned
        done

  temporal:
    image: temporalio/server:1.31.2
    depends_on:
      temporal-schema:
        condition: service_completed_successfully
    environment:
      DB: postgres12
      DB_PORT: "5432"
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: andante
      POSTGRES_PWD: ${POSTGRES_PASSWORD:?Set it in .env}
      BIND_ON_IP: 0.0.0.0
      NUM_HISTORY_SHARDS: "64"
      DYNAMIC_CONFIG_FILE_PATH: /etc/temporal/dynamic.yaml
    configs:
      - source: temporal-dynamic
        target: /etc/temporal/dynamic.yaml
    restart: unless-stopped

  temporal-namespace:
    image: temporalio/admin-tools:1.31.2
    depends_on:
      - temporal
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      NAMESPACE: ${TEMPORAL_NAMESPACE:-default}
    entrypoint:
      - sh
      - -c
      - |
        until temporal operator namespace describe --namespace "$$NAMESPACE"; do
          temporal operator namespace create --namespace "$$NAMESPACE" --retention 720h
          sleep 3
        done

  temporal-ui:
    image: temporalio/ui:2.54.1
    depends_on:
      - temporal
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    ports:
      - "127.0.0.1:8233:8080"
    restart: unless-stopped

configs:
  temporal-dynamic:
    file: ./deploy/temporal-dynamic-config.yaml

volumes:
  postgres:
  sandbox:
