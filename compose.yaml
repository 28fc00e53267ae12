# Tablecall with MongoDB. Put DISCORD_TOKEN=... in a file named .env, then: docker compose up -d
name: tablecall

services:
  tablecall:
    build: .
    environment:
      DISCORD_TOKEN: ${DISCORD_TOKEN:?put DISCORD_TOKEN in .env}
      TABLECALL_STORAGE_URL: mongodb://mongo/tablecall
      TABLECALL_HTTP_PUBLIC_URL: ${TABLECALL_HTTP_PUBLIC_URL:-}
    ports:
      - "127.0.0.1:8080:8080"
    networks: [default, store]
    depends_on:
      mongo:
        condition: service_healthy
    restart: unless-stopped
    stop_grace_period: 20s
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  # It has no password, so it publishes no port and shares a network only with the bot.
  mongo:
    image: mongo:8.0
    command: ["--wiredTigerCacheSizeGB", "0.25", "--quiet"]
    volumes:
      - mongo:/data/db
    networks: [store]
    healthcheck:
      test: ["CMD", "mongosh", "--quiet", "--eval", "db.runCommand({ping: 1})"]
      interval: 15s
      timeout: 10s
      start_period: 60s
    restart: unless-stopped

networks:
  store:
    internal: true

volumes:
  mongo:
