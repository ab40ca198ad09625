version: "2"

run:
  build-tags: [interop, fixture]

linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - gocritic
    - gosec
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    depguard:
      rules:
        server-cannot-decrypt:
          files:
            - "**/*.go"
            - "!**/app/cli/**"
            - "!**/app/client/**"
            - "!**/app/crypto/**"
            - "!**/app/wasm/**"
            - "!**/app/e2e/**"
            - "!$test"
          deny:
            - { pkg: secrt/app/crypto, desc: the server must not be able to decrypt }
            - { pkg: secrt/app/client, desc: the server must not be able to decrypt }
        only-main-imports-the-cli:
          files: ["**/app/**", "**/store/**", "**/views/**", "**/static/**", "!$test"]
          deny:
            - { pkg: secrt/app/cli$, desc: imports run one way }
        client-stands-alone:
          files: ["**/app/client/**", "**/app/crypto/**", "**/app/wire/**", "**/app/wasm/**", "!$test"]
          list-mode: lax
          allow: [secrt/app/crypto, secrt/app/wire, secrt/app/internal, secrt/app/wasm]
          deny:
            - { pkg: secrt/, desc: the library must not pull the server in }
        crypto-does-no-io:
          files: ["**/app/crypto/**", "**/app/wasm/**", "!$test"]
          deny:
            - { pkg: net, desc: no I/O here; it would also swell the WASM module }
            - { pkg: os, desc: no I/O here }
        sql-stays-in-the-store:
          files: ["**/app/**", "!$test"]
          deny:
            - { pkg: database/sql, desc: all SQL is in store }
    gosec:
      excludes:
        - G101 # takes the names of settings for passwords
        - G104 # errcheck does this
        - G304 # opening the files that its user names is the CLI's job
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]
    rules:
      # Tests run programs, use seeded randomness and loosen file modes on purpose.
      - { path: _test\.go, linters: [gosec] }

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
