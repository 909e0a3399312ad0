# Guideword on PostgreSQL. Secrets and settings come from a file named .env: see docs/deployment.md.
name: guideword

services:
  app:
    build: .
    init: true
    restart: unless-stopped
    depends_on:
      database:
        condition: service_healthy
    environment:
      DATABASE_URL: postgresql://guideword@database/guideword
      # Apart from the URL, so that it may hold any character.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
      GUIDEWORD_SECRET_KEY: ${GUIDEWORD_SECRET_KEY:?Set GUIDEWORD_SECRET_KEY in .env}
      GUIDEWORD_WORKERS: ${GUIDEWORD_WORKERS:-2}
      # The proxy arrives from Docker's gateway. Trusting any sender is safe while the port below is on loopback.
      GUIDEWORD_PROXIES: ${GUIDEWORD_PROXIES:-*}
    env_file: .env
    ports:
      - 127.0.0.1:8000:8000
    volumes:
      - app:/data
    healthcheck:
      test: ["CMD", "python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/healthz'); exit(c.getresponse().status != 200)"]
      interval: 15s
      timeout: 15s
      start_period: 120s
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  database:
    image: postgres:17-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: guideword
      POSTGRES_DB: guideword
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    shm_size: 256mb
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which is closed while the image sets up a new cluster.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "guideword"]
      interval: 5s
      retries: 12

volumes:
  app:
  database:
