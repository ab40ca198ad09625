openapi: 3.0.3
info:
  title: secrt
  version: "1"
  description: |
    One-time links. api.md gives the rules; this file gives the shapes.
    Requests may hold only the fields listed here. Responses may gain fields
    in later releases, so a client must ignore the ones it does not know.
  license:
    name: MIT
paths:
  /healthz:
    get:
      operationId: health
      summary: Whether the server can read its database
      responses:
        "200":
          description: It can.
          content:
            application/json:
              schema:
                type: object
                required: [ok, time]
                additionalProperties: false
                properties:
                  ok: { type: boolean }
                  time: { $ref: "#/components/schemas/Time" }
        "500": { $ref: "#/components/responses/Internal" }
        "503": { $ref: "#/components/responses/Busy" }
  /api/v1/info:
    get:
      operationId: info
      summary: Limits and features
      responses:
        "200":
          description: The server's description of itself.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Info" }
  /api/v1/public/secrets:
    post:
      operationId: createPublic
      summary: Store an envelope, with no account
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/CreateRequest" }
      responses:
        "201":
          description: The envelope is on disk.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/CreateResponse" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "413": { $ref: "#/components/responses/QuotaExceeded" }
        "429": { $ref: "#/components/responses/TooMany" }
        "500": { $ref: "#/components/responses/Internal" }
        "503": { $ref: "#/components/responses/Busy" }
        "507": { $ref: "#/components/responses/StorageFull" }
  /api/v1/secrets/{id}/peek:
    parameters:
      - $ref: "#/components/parameters/ID"
    post:
      operationId: peek
      summary: Ask what a link needs, without consuming it
      description: Announced as `features.peek`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [claim]
              additionalProperties: false
              properties:
                claim: { $ref: "#/components/schemas/Token" }
      responses:
        "200":
          description: The link is waiting.
          content:
            application/json:
              schema:
                type: object
                required: [expires_at]
                additionalProperties: false
                properties:
                  expires_at: { $ref: "#/components/schemas/Time" }
                  kdf:
                    type: object
                    description: The envelope's `kdf`. Present only if there is a passphrase.
                  tries_left:
                    type: integer
                    minimum: 1
                    description: Present only if the server can check a passphrase proof.
        "400": { $ref: "#/components/responses/BadRequest" }
        "404": { $ref: "#/components/responses/NotFound" }
        "429": { $ref: "#/components/responses/TooMany" }
        "500": { $ref: "#/components/responses/Internal" }
        "503": { $ref: "#/components/responses/Busy" }
  /api/v1/secrets/{id}/claim:
    parameters:
      - $ref: "#/components/parameters/ID"
    post:
      operationId: claim
      summary: Take the envelope and delete it
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [claim]
              additionalProperties: false
              properties:
                claim: { $ref: "#/components/schemas/Token" }
                passphrase_proof: { $ref: "#/components/schemas/Token" }
      responses:
        "200":
          description: The deletion is on disk. This answer is the only copy.
          content:
            application/json:
              schema:
                type: object
                required: [envelope, expires_at]
                additionalProperties: false
                properties:
                  envelope: { $ref: "#/components/schemas/Envelope" }
                  expires_at: { $ref: "#/components/schemas/Time" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "403":
          description: "`wrong_passphrase`, with `tries_left`. At 0 the link is destroyed."
          content:
            application/json:
              schema:
                allOf:
                  - $ref: "#/components/schemas/Error"
                  - required: [tries_left]
        "404": { $ref: "#/components/responses/NotFound" }
        "429": { $ref: "#/components/responses/TooMany" }
        "500": { $ref: "#/components/responses/Internal" }
        "503": { $ref: "#/components/responses/Busy" }
        "507": { $ref: "#/components/responses/StorageFull" }
components:
  parameters:
    ID:
      name: id
      in: path
      required: true
      schema: { type: string }
  headers:
    RetryAfter:
      description: Seconds to wait.
      required: true
      schema: { type: integer, minimum: 1 }
  responses:
    BadRequest:
      description: "`bad_request`, or `too_large` for an envelope or body over its limit."
      content: &error
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
    NotFound:
      description: "`not_found`, the same whatever the reason."
      content: *error
    QuotaExceeded:
      description: "`quota_exceeded`: the sender's links take up too much room."
      content: *error
    TooMany:
      description: "`rate_limited`, or `too_many_secrets` for a sender with too many unopened links."
      headers:
        Retry-After: { $ref: "#/components/headers/RetryAfter" }
      content: *error
    Internal:
      description: "`internal`. The server's log has the cause, under the `X-Request-Id`."
      content: *error
    Busy:
      description: "`busy`. Nothing was changed."
      headers:
        Retry-After: { $ref: "#/components/headers/RetryAfter" }
      content: *error
    StorageFull:
      description: "`storage_full`: the storage cap is reached, or the disk is full. Nothing was changed."
      content: *error
  schemas:
    Time:
      type: string
      format: date-time
    Token:
      type: string
      description: 32 bytes in base64url, without padding.
      pattern: "^[A-Za-z0-9_-]{43}$"
    Envelope:
      type: object
      description: See envelope.md. It is returned byte for byte.
    Error:
      type: object
      required: [error, code]
      additionalProperties: false
      properties:
        error: { type: string, description: For people. The wording may change. }
        code:
          type: string
          enum:
            - bad_request
            - not_found
            - method_not_allowed
            - too_large
            - wrong_passphrase
            - rate_limited
            - too_many_secrets
            - quota_exceeded
            - storage_full
            - busy
            - internal
        tries_left: { type: integer, minimum: 0 }
    CreateRequest:
      type: object
      required: [envelope, claim_hash]
      additionalProperties: false
      properties:
        envelope: { $ref: "#/components/schemas/Envelope" }
        claim_hash: { $ref: "#/components/schemas/Token" }
        ttl_seconds: { type: integer, nullable: true, minimum: 1, maximum: 31536000 }
        passphrase_proof_hash: { $ref: "#/components/schemas/Token" }
    CreateResponse:
      type: object
      required: [id, share_url, expires_at]
      additionalProperties: false
      properties:
        id: { type: string, pattern: "^[A-Za-z0-9]{12}$" }
        share_url: { type: string, description: The link without its key. }
        share_url_inferred:
          type: boolean
          description: True if `share_url` was built from the request. The address that the client used is then the better one.
        expires_at: { $ref: "#/components/schemas/Time" }
    Info:
      type: object
      required: [authenticated, ttl, limits, claim_rate, features, server_version, min_supported_cli_version]
      additionalProperties: false
      properties:
        authenticated: { type: boolean }
        ttl:
          type: object
          required: [default_seconds, max_seconds]
          additionalProperties: false
          properties:
            default_seconds: { type: integer, minimum: 1 }
            max_seconds: { type: integer, minimum: 1 }
        limits:
          type: object
          required: [public, authed]
          additionalProperties: false
          properties:
            public: { $ref: "#/components/schemas/Tier" }
            authed: { $ref: "#/components/schemas/Tier" }
        claim_rate: { $ref: "#/components/schemas/Rate" }
        features:
          type: object
          required: [encrypted_notes, peek, passphrase_proof]
          additionalProperties: false
          properties:
            encrypted_notes: { type: boolean }
            peek: { type: boolean }
            passphrase_proof: { type: boolean }
        server_version: { type: string }
        min_supported_cli_version: { type: string, description: A version of the reference CLI. }
    Tier:
      type: object
      description: Zero means no limit.
      required: [max_envelope_bytes, max_secrets, max_total_bytes, rate]
      additionalProperties: false
      properties:
        max_envelope_bytes: { type: integer, minimum: 1 }
        max_secrets: { type: integer, minimum: 0 }
        max_total_bytes: { type: integer, minimum: 0 }
        rate: { $ref: "#/components/schemas/Rate" }
    Rate:
      type: object
      description: A token bucket. Zero in either field means no limit.
      required: [requests_per_second, burst]
      additionalProperties: false
      properties:
        requests_per_second: { type: number, minimum: 0 }
        burst: { type: integer, minimum: 0 }
