# Copy example.env to .env and fill it in. Then, in this folder: docker compose up --detach --build
# tests/operations/test_faults.py runs the commands of the app's services from this file.
name: community-kb

x-app: &app
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    COMMUNITY_KB_URL: ${COMMUNITY_KB_URL:?Set it in .env}
    COMMUNITY_KB_SECRET: ${COMMUNITY_KB_SECRET:?Set it in .env}
    # These win over env_file, so each gives way by itself to a value in .env.
    DATABASE_URL: ${DATABASE_URL:-postgres://kb:${POSTGRES_PASSWORD}@postgres/kb}
    REDIS_URL: ${REDIS_URL:-redis://redis/0}
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_started }

services:
  postgres:
    image: postgres:16
    # Frees the locks of a process that hangs, or whose machine has gone.
    command: [postgres, -c, idle_in_transaction_session_timeout=2min]
    restart: unless-stopped
    environment:
      POSTGRES_USER: kb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=kb]
      interval: 2s
      retries: 30

  redis:
    image: valkey/valkey:9
    restart: unless-stopped
    command: [valkey-server, --save, ""]

  migrate:
    <<: *app
    command: [migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *app
    command: [run, web, "--bind=0.0.0.0:8000"]
    # On loopback, for a proxy on this host that speaks TLS.
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]

  jobs:
    <<: *app
    command: [run, worker, default]

  merges:
    <<: *app
    command: [run, worker, merges]

  slow-merges:
    <<: *app
    command: [run, worker, slow-merges, --processes=1]

  scheduler:
    <<: *app
    command: [run, scheduler]

volumes:
  database:
