version: "2"

run:
  tests: true
  allow-parallel-runners: true

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

linters:
  # scripts/lint runs gofmt and go vet itself.
  default: none
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errcheck
    - errorlint
    - forbidigo
    - gocheckcompilerdirectives
    - gocritic
    - ineffassign
    - nolintlint
    - revive
    - staticcheck
    - unconvert
    - unused
    - usestdlibvars
    - wastedassign

  settings:
    # Imports point one way: cmd → bot, board → league → engine, storage.
    depguard:
      rules:
        engine:
          files: ["**/engine/**", "!$test"]
          deny:
            - { pkg: os, desc: the engine does no I/O }
            - { pkg: net, desc: the engine does no I/O }
            - { pkg: log, desc: the engine does no I/O }
            - { pkg: crypto/rand, desc: the engine is given its seed }
            - { pkg: tablecall/internal/locale, desc: the engine has no text for people }
            - { pkg: tablecall/storage, desc: the league joins engine and storage }
        storage:
          files: ["**/storage/**"]
          deny:
            - { pkg: tablecall/engine, desc: storage has no rules }
            - { pkg: tablecall/internal/locale, desc: storage has no text for players }
        below-league:
          files: ["**/engine/**", "**/storage/**"]
          deny:
            - { pkg: tablecall/internal/league, desc: the league imports this layer }
            - { pkg: tablecall/internal/board, desc: imports point away from the board }
            - { pkg: tablecall/bot, desc: imports point away from the bot }
        league:
          files: ["**/internal/league/**", "!$test"]
          deny:
            - { pkg: tablecall/internal/board, desc: the board imports the league }
            - { pkg: tablecall/storage/mongo, desc: only cmd chooses a store }
            - { pkg: tablecall/storage/sqlite, desc: only cmd chooses a store }
        internal:
          files:
            - "**/internal/league/**"
            - "**/internal/board/**"
            - "**/internal/chart/**"
            - "**/internal/roster/**"
            - "**/internal/locale/**"
            - "**/internal/backup/**"
            - "!$test"
          deny:
            - { pkg: tablecall/bot, desc: imports point away from the bot }
        bot:
          files: ["**/bot/**", "!$test"]
          deny:
            - { pkg: tablecall/internal/board, desc: bot and board meet only in cmd }
            - { pkg: tablecall/storage/mongo, desc: only cmd chooses a store }
            - { pkg: tablecall/storage/sqlite, desc: only cmd chooses a store }
        discord:
          files: ["$all", "!**/bot/**"]
          deny:
            - { pkg: github.com/bwmarrin/discordgo, desc: only bot knows Discord }

    forbidigo:
      analyze-types: true
      forbid:
        - { pattern: '^time\.(Now|Since|Until|Sleep|After|Tick|NewTimer|NewTicker)$', msg: the engine is given the time }
        - { pattern: '^rand\.(N|Int|IntN|Intn|Int64|Int64N|Uint32|Uint64|Float64|NormFloat64|Perm|Shuffle)$', msg: the engine is given its seed }

    revive:
      enable-default-rules: true
      rules:
        - name: context-as-argument
          arguments: [{ allowTypesBefore: "*testing.T,*testing.B,testing.TB" }]

  exclusions:
    rules:
      - linters: [forbidigo]
        path-except: ^engine/
      - linters: [forbidigo]
        path: _test\.go$
