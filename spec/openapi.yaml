openapi: 3.0.3
info:
  title: secrt
  version: "1"
  description: |
    api.md and the pages beside it give the rules; this file gives the shapes.
    Requests may hold only the fields listed here. Responses may gain fields
    in later releases, so a client must ignore the ones it does not know.
  license:
    name: MIT
paths:
  /healthz:
    get:
      operationId: health
      summary: Whether the server can read and write its database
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
      summary: Limits and features, and whether the credential holds
      security: &optional [{}, { apiKey: [] }, { bearer: [] }]
      responses:
        "200":
          description: The server's description of itself.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Info" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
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
        "401": { $ref: "#/components/responses/Unauthorized" }
        "409": { $ref: "#/components/responses/Conflict" }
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
                required: [expires_at, kind, views_left]
                additionalProperties: false
                properties:
                  kind: { $ref: "#/components/schemas/Kind" }
                  views_left: { type: integer }
                  strict: { type: boolean }
                  needs_code: { type: boolean }
                  files: { type: integer }
                  file_bytes: { type: integer }
                  expires_at: { $ref: "#/components/schemas/Time" }
                  kdf:
                    type: object
                    description: The envelope's `kdf`. Present only if there is a passphrase.
                  tries_left:
                    type: integer
                    minimum: 1
                    description: Present only if the server can check a passphrase proof.
        "400": { $ref: "#/components/responses/BadRequest" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "429": { $ref: "#/components/responses/TooMany" }
        "500": { $ref: "#/components/responses/Internal" }
        "503": { $ref: "#/components/responses/Busy" }
  /api/v1/secrets/{id}/claim:
    parameters:
      - $ref: "#/components/parameters/ID"
    post:
      operationId: claim
      summary: Take the envelope, and with its last view delete it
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
                email: { type: string }
                code: { type: string }
                kind: { $ref: "#/components/schemas/Kind" }
      responses:
        "200":
          description: The view is spent, on disk. After the last, this answer is the only copy.
          content:
            application/json:
              schema:
                type: object
                required: [envelope, expires_at]
                additionalProperties: false
                properties:
                  envelope: { $ref: "#/components/schemas/Envelope" }
                  expires_at: { $ref: "#/components/schemas/Time" }
                  views_left: { type: integer, minimum: 1, description: Absent once the link is gone. }
                  lease: { $ref: "#/components/schemas/Token" }
        "400": { $ref: "#/components/responses/BadRequest" }
        "403":
          description: The claim lacks something that the link requires, and no view is spent. `wrong_passphrase` and `wrong_code` have `tries_left`.
          content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
        "409": { $ref: "#/components/responses/Conflict" }
        "404": { $ref: "#/components/responses/NotFound" }
        "429": { $ref: "#/components/responses/TooMany" }
        "500": { $ref: "#/components/responses/Internal" }
        "503": { $ref: "#/components/responses/Busy" }
        "507": { $ref: "#/components/responses/StorageFull" }
  /api/v1/secrets:
    post:
      operationId: create
      summary: Store an envelope as an account
      security: &keyOrSession [{ apiKey: [] }, { bearer: [] }]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/CreateRequest" } } }
      responses:
        "201":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/CreateResponse" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "409": { $ref: "#/components/responses/Conflict" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "413": { $ref: "#/components/responses/QuotaExceeded" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
    get:
      operationId: listLinks
      summary: List the caller's links
      security: *keyOrSession
      parameters:
        - { name: limit, in: query, schema: { type: integer } }
        - { name: offset, in: query, schema: { type: integer } }
        - { name: sort, in: query, schema: { type: string, enum: [created_at, expires_at] } }
        - { name: order, in: query, schema: { type: string, enum: [asc, desc] } }
        - $ref: "#/components/parameters/State"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/LinkList" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/secrets/check:
    get:
      operationId: checkLinks
      summary: Ask whether that list has changed
      security: *keyOrSession
      parameters:
        - $ref: "#/components/parameters/State"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/LinkCheck" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/secrets/{id}:
    parameters:
      - $ref: "#/components/parameters/ID"
    get:
      operationId: showLink
      summary: Describe one of them
      security: *keyOrSession
      parameters:
        - $ref: "#/components/parameters/State"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OwnLink" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
    patch:
      operationId: changeLink
      summary: Change its expiry or views
      security: *keyOrSession
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/LinkChange" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OwnLink" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/secrets/{id}/burn:
    parameters:
      - $ref: "#/components/parameters/ID"
    post:
      operationId: burn
      summary: Delete one of them unopened
      security: *keyOrSession
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/secrets/{id}/meta:
    parameters:
      - $ref: "#/components/parameters/ID"
    put:
      operationId: setNote
      summary: Attach an encrypted note
      security: *keyOrSession
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/PutMeta" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "413": { $ref: "#/components/responses/QuotaExceeded" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/enroll:
    post:
      operationId: enroll
      summary: Ask for an account
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Enroll" } } }
      responses:
        "201":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Application" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/enroll/{id}:
    parameters:
      - $ref: "#/components/parameters/ID"
    get:
      operationId: showApplication
      summary: See whether that was approved
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Application" } } }
        "404": { $ref: "#/components/responses/NotFound" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/invitation:
    post:
      operationId: checkInvitation
      summary: Ask whether a token could make an account
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/InvitationCheck" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/InvitationInfo" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/accounts/init:
    post:
      operationId: initAccount
      summary: Make an account with a passphrase
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Init" } } }
      responses:
        "201":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/AccountStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/auth/srp/start:
    post:
      operationId: startSRP
      summary: Begin a passphrase sign-in
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/SRPStart" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/SRPChallenge" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/auth/srp/finish:
    post:
      operationId: finishSRP
      summary: Prove the passphrase and get a session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/SRPFinish" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/SRPSession" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/account/passphrase:
    post:
      operationId: addPassphrase
      summary: Give a passkey account a passphrase, within ten minutes of signing in
      security: &session [{ bearer: [] }]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/FirstPassphrase" } } }
      responses:
        "201":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/AccountStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/account/rotate-passphrase:
    post:
      operationId: rotatePassphrase
      summary: Change the passphrase, within ten minutes of signing in with it
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Passphrase" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/AccountStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/passkeys/register/start:
    post:
      operationId: startRegister
      summary: Begin an account with a passkey
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/RegisterStart" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Challenge" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/passkeys/register/finish:
    post:
      operationId: finishRegister
      summary: Make it and get a session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Attestation" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/PasskeySession" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/passkeys/login/start:
    post:
      operationId: startLogin
      summary: Begin a passkey sign-in
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/LoginStart" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Challenge" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/passkeys/login/finish:
    post:
      operationId: finishLogin
      summary: Answer the challenge and get a session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Assertion" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/PasskeySession" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/passkeys/add/start:
    post:
      operationId: startAddPasskey
      summary: Begin another passkey
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Challenge" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/passkeys/add/finish:
    post:
      operationId: finishAddPasskey
      summary: Store it
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Attestation" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/PasskeyAdded" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/passkeys:
    get:
      operationId: listPasskeys
      summary: List passkeys
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/PasskeyList" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/passkeys/{id}:
    parameters:
      - $ref: "#/components/parameters/ID"
    patch:
      operationId: labelPasskey
      summary: Rename a passkey
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/NewLabel" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/passkeys/{id}/revoke:
    parameters:
      - $ref: "#/components/parameters/ID"
    post:
      operationId: revokePasskey
      summary: Remove a passkey, unless it is the last way in
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/passkeys/{id}/prf-wrapper:
    parameters:
      - $ref: "#/components/parameters/ID"
    put:
      operationId: putPasskeyWrapper
      summary: Store the notes key for the passkey with this credential id
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/PutWrapper" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
    delete:
      operationId: deletePasskeyWrapper
      summary: Delete that copy
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/session:
    get:
      operationId: showSession
      summary: Describe the current session
      security: *optional
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/CurrentSession" } } }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/logout:
    post:
      operationId: signOut
      summary: End it
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/sessions:
    get:
      operationId: listSessions
      summary: List sessions
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/SessionList" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/sessions/{id}/revoke:
    parameters:
      - $ref: "#/components/parameters/ID"
    post:
      operationId: endSession
      summary: End one
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/account:
    patch:
      operationId: rename
      summary: Rename the account
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Rename" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Renamed" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
    delete:
      operationId: deleteAccount
      summary: Erase the account and all that is its own
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/AccountDeleted" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/apikeys/register:
    post:
      operationId: registerKey
      summary: Register an API key
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/RegisterKey" } } }
      responses:
        "201":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/KeyRegistered" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/apikeys:
    get:
      operationId: listKeys
      summary: List API keys
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/APIKeyList" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/apikeys/{prefix}/revoke:
    parameters:
      - { name: prefix, in: path, required: true, schema: { type: string } }
    post:
      operationId: revokeKey
      summary: Revoke one
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/device/start:
    post:
      operationId: startDevice
      summary: Ask for an API key from a terminal
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/DeviceStart" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/DeviceStarted" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/device/poll:
    post:
      operationId: pollDevice
      summary: Wait for the approval, which is delivered once
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/DevicePoll" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/DeviceState" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/device/challenge:
    get:
      operationId: showDevice
      summary: Get the terminal's public key
      security: *session
      parameters:
        - { name: user_code, in: query, required: true, schema: { type: string } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/DeviceChallenge" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/device/offer:
    post:
      operationId: offerToDevice
      summary: Show the terminal the approver's public key
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Offer" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/device/approve:
    post:
      operationId: approveDevice
      summary: Approve the terminal
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Approval" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/pair/start:
    post:
      operationId: startPairing
      summary: Ask another browser for the notes key
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/PairStart" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/PairStarted" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/pair/poll:
    post:
      operationId: pollPairing
      summary: Wait for it, which is delivered once
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/PairPoll" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/PairState" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/pair/cancel:
    post:
      operationId: cancelPairing
      summary: Stop waiting
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/PairPoll" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/pair/challenge:
    get:
      operationId: showPairing
      summary: Get the waiting browser's public key
      security: *session
      parameters:
        - { name: user_code, in: query, required: true, schema: { type: string } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/PairChallenge" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/pair/offer:
    post:
      operationId: offerToPairing
      summary: Show it the approver's public key
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Offer" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/auth/pair/approve:
    post:
      operationId: approvePairing
      summary: Send it the notes key
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Approval" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/amk:
    delete:
      operationId: resetNotes
      summary: Erase all notes and their key
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/amk/exists:
    get:
      operationId: showNotesKey
      summary: Ask whether the account has a notes key
      security: *keyOrSession
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/NotesKeyStatus" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/amk/commit:
    post:
      operationId: commitNotesKey
      summary: Fix the account's notes key
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Commit" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/amk/wrapper:
    get:
      operationId: showKeyWrapper
      summary: Get the notes key as wrapped for an API key
      security: *keyOrSession
      parameters:
        - { name: key_prefix, in: query, schema: { type: string } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/KeyWrapper" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
    put:
      operationId: putKeyWrapper
      summary: Store it
      security: *keyOrSession
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/PutKeyWrapper" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/amk/wrappers:
    get:
      operationId: listKeyWrappers
      summary: List the API keys that have it
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/KeyWrapperList" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/amk/account-wrapper:
    put:
      operationId: putAccountWrapper
      summary: Store the notes key for the account's private key
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/PutWrapper" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/operator/users:
    get:
      operationId: listUsers
      summary: List requests, invitations and accounts (operators)
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/UserList" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/operator/invitations:
    post:
      operationId: invite
      summary: Make an invitation (operators)
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Invite" } } }
      responses:
        "201":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Invitation" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/operator/users/{id}/approve:
    parameters:
      - $ref: "#/components/parameters/ID"
    post:
      operationId: approveUser
      summary: Approve a request (operators)
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/operator/users/{id}/decline:
    parameters:
      - $ref: "#/components/parameters/ID"
    post:
      operationId: declineUser
      summary: Refuse a request or withdraw an invitation (operators)
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/operator/users/{id}/suspend:
    parameters:
      - $ref: "#/components/parameters/ID"
    post:
      operationId: suspendUser
      summary: Suspend an account (operators)
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/operator/users/{id}/resume:
    parameters:
      - $ref: "#/components/parameters/ID"
    post:
      operationId: resumeUser
      summary: Resume an account (operators)
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/account/keys:
    get:
      operationId: showAccountKeys
      summary: The wrapped private key, for unlocking
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/AccountKeys" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
    put:
      operationId: putPasskeyKey
      summary: Let a passkey unlock the private key
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/PasskeyKey" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/people/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    get:
      operationId: showPerson
      summary: An account's name and public key
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Person" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/vaults:
    post:
      operationId: createVault
      summary: Make a vault
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/NewVault" } } }
      responses:
        "201":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/VaultStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
    get:
      operationId: listVaults
      summary: The caller's own vaults, then those shared with it
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/VaultList" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/vaults/{vault}:
    parameters:
      - { name: vault, in: path, required: true, schema: { type: string } }
    patch:
      operationId: configureVault
      summary: Rename a vault, or say whether it keeps history
      security: *session
      parameters:
        - $ref: "#/components/parameters/KeyVersion"
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/VaultChange" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/VaultStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
    delete:
      operationId: deleteVault
      summary: Erase a vault
      security: *session
      parameters:
        - $ref: "#/components/parameters/KeyVersion"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/VaultStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/vaults/{vault}/share:
    parameters:
      - { name: vault, in: path, required: true, schema: { type: string } }
    get:
      operationId: listMembers
      summary: List a vault's members
      security: *session
      parameters:
        - $ref: "#/components/parameters/KeyVersion"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/MemberList" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
    post:
      operationId: share
      summary: Add a member, or change one's role
      security: *session
      parameters:
        - $ref: "#/components/parameters/KeyVersion"
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Share" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/VaultStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/vaults/{vault}/share/{id}:
    parameters:
      - { name: vault, in: path, required: true, schema: { type: string } }
      - { name: id, in: path, required: true, schema: { type: string } }
    delete:
      operationId: unshare
      summary: Remove a member
      security: *session
      parameters:
        - $ref: "#/components/parameters/KeyVersion"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/VaultStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/vaults/{vault}/rotate:
    parameters:
      - { name: vault, in: path, required: true, schema: { type: string } }
    post:
      operationId: rotateVault
      summary: Put a vault under its next key
      security: *session
      parameters:
        - $ref: "#/components/parameters/KeyVersion"
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Rotation" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/VaultStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "412": { $ref: "#/components/responses/Stale" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/credentials/machine:
    post:
      operationId: createMachine
      summary: Store a machine credential
      security: *session
      parameters:
        - $ref: "#/components/parameters/KeyVersion"
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/NewMachine" } } }
      responses:
        "201":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Machine" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
    get:
      operationId: listMachines
      summary: List a vault's machine credentials
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/MachineList" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/credentials/machine/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    delete:
      operationId: revokeMachine
      summary: Stop a machine credential
      security: *session
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/MachineStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/auth/machine:
    post:
      operationId: signInMachine
      summary: Get a machine's session and its vault's wrapped key
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/MachineSignIn" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/MachineSession" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/secrets:
    get:
      operationId: listItems
      summary: One page of a vault
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
        - $ref: "#/components/parameters/Include"
        - $ref: "#/components/parameters/After"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/ItemList" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/secrets/{key_ref}:
    parameters:
      - { name: key_ref, in: path, required: true, schema: { type: string } }
    get:
      operationId: getItem
      summary: An item's latest version
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Item" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
    put:
      operationId: putItem
      summary: Store an item's next version
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
        - $ref: "#/components/parameters/IfMatch"
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/ItemContent" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/ItemStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "412": { $ref: "#/components/responses/Stale" }
        "413": { $ref: "#/components/responses/NoRoom" }
        5XX: { $ref: "#/components/responses/ServerError" }
    delete:
      operationId: deleteItem
      summary: Leave a tombstone, and burn the item's links
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
        - $ref: "#/components/parameters/IfMatch"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/ItemStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "412": { $ref: "#/components/responses/Stale" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/secrets/{key_ref}/purge:
    parameters:
      - { name: key_ref, in: path, required: true, schema: { type: string } }
    post:
      operationId: purgeItem
      summary: Erase an item with its history
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
        - $ref: "#/components/parameters/IfMatch"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/ItemStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "412": { $ref: "#/components/responses/Stale" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/secrets/{key_ref}/versions:
    parameters:
      - { name: key_ref, in: path, required: true, schema: { type: string } }
    get:
      operationId: listVersions
      summary: One page of an item's history
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
        - $ref: "#/components/parameters/After"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/ItemList" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/secrets/{key_ref}/restore:
    parameters:
      - { name: key_ref, in: path, required: true, schema: { type: string } }
    post:
      operationId: restoreItem
      summary: Make an earlier version the latest
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
        - $ref: "#/components/parameters/IfMatch"
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Restore" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/ItemStatus" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "412": { $ref: "#/components/responses/Stale" }
        "413": { $ref: "#/components/responses/NoRoom" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/secrets/{key_ref}/links:
    parameters:
      - { name: key_ref, in: path, required: true, schema: { type: string } }
    get:
      operationId: listItemLinks
      summary: List the waiting links that were made from an item
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/ItemLinkList" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/secrets/{key_ref}/links/{id}:
    parameters:
      - { name: key_ref, in: path, required: true, schema: { type: string } }
      - { name: id, in: path, required: true, schema: { type: string } }
    put:
      operationId: attachLink
      summary: Tie one of the caller's links to an item
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
    delete:
      operationId: burnItemLink
      summary: Destroy one of an item's links
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/batches/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    post:
      operationId: stageItems
      summary: Upload part of an import or a rotation
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Batch" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "413": { $ref: "#/components/responses/NoRoom" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/batches/{id}/commit:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    post:
      operationId: commitBatch
      summary: Store a batch's items, all or none
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/BatchCommit" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "412": { $ref: "#/components/responses/Stale" }
        "413": { $ref: "#/components/responses/NoRoom" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/secrets/{id}/code:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    post:
      operationId: sendCode
      summary: Mail a code to one of a link's allowed addresses
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/CodeRequest" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/secrets/{id}/audit:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    get:
      operationId: linkTrail
      summary: A link's audit trail
      security: *keyOrSession
      parameters:
        - $ref: "#/components/parameters/TrailBefore"
        - $ref: "#/components/parameters/TrailLimit"
        - $ref: "#/components/parameters/TrailFormat"
        - $ref: "#/components/parameters/TrailAction"
        - $ref: "#/components/parameters/TrailAccount"
        - $ref: "#/components/parameters/TrailResource"
        - $ref: "#/components/parameters/TrailSince"
        - $ref: "#/components/parameters/TrailUntil"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/AuditPage" } }, application/jsonl: {}, text/csv: {} }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/receipts/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    get:
      operationId: showReceipt
      summary: What has become of a link
      parameters:
        - $ref: "#/components/parameters/ManageToken"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OwnLink" } } }
        "404": { $ref: "#/components/responses/NotFound" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
    patch:
      operationId: changeByReceipt
      summary: Change its expiry or views
      parameters:
        - $ref: "#/components/parameters/ManageToken"
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/LinkChange" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OwnLink" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "404": { $ref: "#/components/responses/NotFound" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/receipts/{id}/burn:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    post:
      operationId: burnByReceipt
      summary: Delete it
      parameters:
        - $ref: "#/components/parameters/ManageToken"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "404": { $ref: "#/components/responses/NotFound" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/requests/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    get:
      operationId: showRequest
      summary: A request's public key and encrypted prompt
      parameters:
        - $ref: "#/components/parameters/ClaimToken"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OpenRequest" } } }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/requests/{id}/answer:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    post:
      operationId: answerRequest
      summary: Store its one answer
      parameters:
        - $ref: "#/components/parameters/ClaimToken"
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Answer" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        "413": { $ref: "#/components/responses/QuotaExceeded" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/requests/{id}/key:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    put:
      operationId: setRequestKey
      summary: Keep the key to its answer, under the notes key
      security: *keyOrSession
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/PutMeta" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/mail/code:
    post:
      operationId: startConfirming
      summary: Mail a code to a sender's address
      security: *optional
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/MailConfirmation" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/mail/confirm:
    post:
      operationId: confirmMail
      summary: Exchange the code for a ticket
      security: *optional
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/MailConfirmation" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/MailTicket" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/vaults/{vault}/audit:
    parameters:
      - { name: vault, in: path, required: true, schema: { type: string } }
    get:
      operationId: vaultTrail
      summary: The audit trail of a vault or of one item
      security: *session
      parameters:
        - $ref: "#/components/parameters/TrailItem"
        - $ref: "#/components/parameters/TrailBefore"
        - $ref: "#/components/parameters/TrailLimit"
        - $ref: "#/components/parameters/TrailFormat"
        - $ref: "#/components/parameters/TrailAction"
        - $ref: "#/components/parameters/TrailAccount"
        - $ref: "#/components/parameters/TrailResource"
        - $ref: "#/components/parameters/TrailSince"
        - $ref: "#/components/parameters/TrailUntil"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/AuditPage" } }, application/jsonl: {}, text/csv: {} }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /v1/secrets/{key_ref}/copied:
    parameters:
      - { name: key_ref, in: path, required: true, schema: { type: string } }
    post:
      operationId: noteCopy
      summary: Say, for the audit trail, that an item was copied
      security: *session
      parameters:
        - $ref: "#/components/parameters/VaultID"
        - $ref: "#/components/parameters/KeyVersion"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/operator/audit:
    get:
      operationId: wholeTrail
      summary: The whole audit trail
      security: *session
      parameters:
        - $ref: "#/components/parameters/TrailBefore"
        - $ref: "#/components/parameters/TrailLimit"
        - $ref: "#/components/parameters/TrailFormat"
        - $ref: "#/components/parameters/TrailAction"
        - $ref: "#/components/parameters/TrailAccount"
        - $ref: "#/components/parameters/TrailResource"
        - $ref: "#/components/parameters/TrailSince"
        - $ref: "#/components/parameters/TrailUntil"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/AuditPage" } }, application/jsonl: {}, text/csv: {} }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/operator/audit/verify:
    post:
      operationId: verifyTrail
      summary: Verify its chain
      security: *session
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/AuditVerifyRequest" } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/AuditVerdict" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/public/uploads:
    post:
      operationId: startPublicUpload
      summary: Make room for a link's files, with no account
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UploadRequest" } } }
      responses:
        "201":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Upload" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "413": { $ref: "#/components/responses/QuotaExceeded" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/uploads:
    post:
      operationId: startUpload
      summary: Make room for a link's files, as an account
      security: *keyOrSession
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UploadRequest" } } }
      responses:
        "201":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/Upload" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "413": { $ref: "#/components/responses/QuotaExceeded" }
        "429": { $ref: "#/components/responses/TooMany" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/uploads/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    delete:
      operationId: cancelUpload
      summary: Drop an unfinished upload
      parameters:
        - $ref: "#/components/parameters/UploadToken"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/uploads/{id}/chunks/{number}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
      - { name: number, in: path, required: true, schema: { type: string } }
    put:
      operationId: putChunk
      summary: Store a chunk, unless it is there
      parameters:
        - $ref: "#/components/parameters/UploadToken"
      requestBody:
        required: true
        content: { application/octet-stream: { schema: { type: string, format: binary } } }
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "404": { $ref: "#/components/responses/NotFound" }
        "408": { $ref: "#/components/responses/BadRequest" }
        "409": { $ref: "#/components/responses/Conflict" }
        "413": { $ref: "#/components/responses/QuotaExceeded" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/downloads/{id}/chunks/{number}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
      - { name: number, in: path, required: true, schema: { type: string } }
    get:
      operationId: getChunk
      summary: Read a chunk
      parameters:
        - $ref: "#/components/parameters/Lease"
      responses:
        "200":
          description: Done.
          content: { application/octet-stream: { schema: { type: string, format: binary } } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Conflict" }
        5XX: { $ref: "#/components/responses/ServerError" }
  /api/v1/downloads/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    delete:
      operationId: finishDownload
      summary: Give a lease up
      parameters:
        - $ref: "#/components/parameters/Lease"
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/OK" } } }
        "404": { $ref: "#/components/responses/NotFound" }
        5XX: { $ref: "#/components/responses/ServerError" }
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: A session token, `uss_…`, or where an API key may be used its credential, `ak2_…`. Items and batches also take a machine's session, `ums_…`. Pages use a cookie instead.
    apiKey: { type: apiKey, in: header, name: X-API-Key }
  parameters:
    UploadToken: { name: X-Upload-Token, in: header, required: true, schema: { type: string } }
    Lease: { name: X-Lease, in: header, required: true, schema: { type: string } }
    State: { name: state, in: query, schema: { type: string, enum: [active, opened, claimed, expired, burned, destroyed, ended, all] } }
    ManageToken: { name: X-Manage-Token, in: header, required: true, schema: { type: string } }
    ClaimToken: { name: X-Claim-Token, in: header, required: true, schema: { type: string } }
    TrailBefore: { name: before, in: query, description: The `next` of the page before., schema: { type: integer } }
    TrailLimit: { name: limit, in: query, description: "50 by default, and 1,000 at most.", schema: { type: integer } }
    TrailFormat: { name: format, in: query, description: "Exports all that matches, oldest first.", schema: { type: string, enum: [jsonl, csv] } }
    TrailAction: { name: action, in: query, schema: { type: string } }
    TrailAccount: { name: account, in: query, description: Who acted or was acted on., schema: { type: string } }
    TrailResource: { name: resource, in: query, schema: { type: string } }
    TrailSince: { name: since, in: query, description: A date in UTC or an RFC 3339 time., schema: { type: string } }
    TrailUntil: { name: until, in: query, description: "Likewise. A date is included, a time is not.", schema: { type: string } }
    TrailItem: { name: key_ref, in: query, description: Narrows it to one item., schema: { type: string } }
    VaultID: { name: X-Vault-Id, in: header, description: The caller's first by default., schema: { type: string } }
    KeyVersion: { name: X-Vault-Key-Version, in: header, description: Any but the present one gets 409 `rotated`., schema: { type: integer } }
    IfMatch: { name: If-Match, in: header, description: 'The version to replace, in quotes; "0" for none.', schema: { type: string } }
    Include: { name: include, in: query, description: "Any of `values`, `history` and `deleted`, with commas.", schema: { type: string } }
    After: { name: after, in: query, description: The `next` of the page before., schema: { type: string } }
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
      description: "`bad_request`, `too_large`, `last_way_in` or `unknown_code`."
      content: &error
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
    Unauthorized:
      description: "`unauthorized`, the same whatever is wrong with a credential or proof; or `account_required`."
      content: *error
    Forbidden:
      description: "`forbidden`, `cross_site`, `suspended`, `invitation_required` or `invitation_invalid`."
      content: *error
    Conflict:
      description: "`conflict`, `other_notes_key`, or `unknown_code` with `state` for a pairing that has ended."
      content: *error
    Stale:
      description: Someone else wrote first, and nothing was written.
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
    NoRoom:
      description: The item, the vault or its owner is over a limit.
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
    ServerError:
      description: 500, 503 or 507, as below.
      content: *error
    NotFound:
      description: "`not_found`, the same whatever the reason; or `unknown_code`."
      content: *error
    QuotaExceeded:
      description: "`quota_exceeded`: the sender's links take up too much room."
      content: *error
    TooMany:
      description: "`rate_limited`, `too_many_secrets` or `too_many_keys`."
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
            - stale_version
            - rotated
            - vault_full
            - needs_passphrase
            - internal
            - unauthorized
            - forbidden
            - conflict
            - cross_site
            - account_required
            - invitation_required
            - invitation_invalid
            - suspended
            - last_way_in
            - too_many_keys
            - other_notes_key
            - unknown_code
            - wrong_network
            - wrong_recipient
            - code_required
            - wrong_code
            - proof_required
            - wrong_kind
            - mail_failed
            - bad_ticket
        tries_left: { type: integer, minimum: 0 }
        state: { type: string, enum: [approved, cancelled] }
    CreateRequest:
      type: object
      required: [envelope, claim_hash]
      additionalProperties: false
      properties:
        envelope: { $ref: "#/components/schemas/Envelope" }
        claim_hash: { $ref: "#/components/schemas/Token" }
        ttl_seconds: { type: integer, nullable: true, minimum: 1, maximum: 31536000 }
        passphrase_proof_hash: { $ref: "#/components/schemas/Token" }
        max_views: { type: integer, nullable: true, minimum: 1, maximum: 100 }
        strict_tries: { type: integer, nullable: true, minimum: 1, maximum: 10 }
        allowed_networks: { type: array, maxItems: 20, items: { type: string } }
        allowed_emails: { type: array, maxItems: 20, items: { type: string } }
        notify_ticket: { type: string }
        receipt: { type: boolean }
        upload: { $ref: "#/components/schemas/FinishedUpload" }
        kind: { $ref: "#/components/schemas/Kind" }
        asker_hash: { $ref: "#/components/schemas/Token" }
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
        manage_token: { $ref: "#/components/schemas/Token" }
    Info:
      type: object
      required: [authenticated, ttl, limits, claim_rate, features, server_version, min_supported_cli_version]
      additionalProperties: false
      properties:
        site: { $ref: "#/components/schemas/Site" }
        authenticated: { type: boolean }
        user_id: { $ref: "#/components/schemas/AccountID" }
        signup: { type: string, enum: [approval, open, closed] }
        require_account: { type: boolean }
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
            accounts: { type: boolean }
            vaults: { type: boolean }
            files: { type: boolean }
            link_controls: { type: boolean }
            receipts: { type: boolean }
            requests: { type: boolean }
            mail: { type: boolean }
            audit: { type: boolean }
        server_version: { type: string }
        min_supported_cli_version: { type: string, description: A version of the reference CLI. }
    Tier:
      type: object
      description: Zero means no limit.
      required: [max_envelope_bytes, max_secrets, max_total_bytes, rate]
      additionalProperties: false
      properties:
        max_file_bytes: { type: integer }
        max_file_total_bytes: { type: integer }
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
    Base64URL: { type: string, pattern: "^[A-Za-z0-9_-]*$" }
    Base64: { type: string, format: byte }
    Hex: { type: string, pattern: "^[0-9A-Fa-f]+$" }
    AccountID: { type: string, pattern: "^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$" }
    Label: { type: string, maxLength: 100, description: One line. It is not encrypted. }
    OK:
      type: object
      required: [ok]
      additionalProperties: false
      properties:
        ok: { type: boolean }
    Note:
      type: object
      required: [ct, nonce, salt]
      additionalProperties: false
      properties:
        ct: { $ref: "#/components/schemas/Base64URL" }
        nonce: { $ref: "#/components/schemas/Base64URL" }
        salt: { $ref: "#/components/schemas/Base64URL" }
    EncryptedMeta:
      type: object
      required: [v, note]
      additionalProperties: false
      properties:
        v: { type: integer, enum: [1] }
        note: { $ref: "#/components/schemas/Note" }
    PutMeta:
      type: object
      required: [enc_meta, meta_key_version]
      additionalProperties: false
      properties:
        enc_meta: { $ref: "#/components/schemas/EncryptedMeta" }
        meta_key_version: { type: integer, enum: [1] }
    OwnLink:
      type: object
      required: [id, share_url, expires_at, created_at, ciphertext_size, passphrase_protected]
      additionalProperties: false
      properties:
        id: { type: string }
        share_url: { type: string }
        expires_at: { $ref: "#/components/schemas/Time" }
        created_at: { $ref: "#/components/schemas/Time" }
        ciphertext_size: { type: integer }
        passphrase_protected: { type: boolean }
        enc_meta: { $ref: "#/components/schemas/EncryptedMeta" }
        kind: { $ref: "#/components/schemas/Kind" }
        state: { $ref: "#/components/schemas/State" }
        max_views: { type: integer }
        views: { type: integer }
        answered_at: { $ref: "#/components/schemas/Time" }
        opened_at: { $ref: "#/components/schemas/Time" }
        last_opened_at: { $ref: "#/components/schemas/Time" }
        ended_at: { $ref: "#/components/schemas/Time" }
        enc_request_key: { $ref: "#/components/schemas/EncryptedMeta" }
    LinkList:
      type: object
      required: [secrets, total, limit, offset]
      additionalProperties: false
      properties:
        secrets: { type: array, items: { $ref: "#/components/schemas/OwnLink" } }
        total: { type: integer }
        limit: { type: integer }
        offset: { type: integer }
    LinkCheck:
      type: object
      description: "The checksum changes when the links or their notes do."
      required: [count, checksum]
      additionalProperties: false
      properties:
        count: { type: integer }
        checksum: { type: string }
    Enroll:
      type: object
      required: [contact]
      additionalProperties: false
      properties:
        contact: { $ref: "#/components/schemas/Label" }
    Application:
      type: object
      required: [application_id, status]
      additionalProperties: false
      properties:
        application_id: { type: string }
        status: { type: string, enum: [pending, approved] }
        enrollment_claim_token: { type: string }
    InvitationCheck:
      type: object
      additionalProperties: false
      properties:
        enrollment_claim_token: { type: string }
    InvitationInfo:
      type: object
      required: [operator]
      additionalProperties: false
      properties:
        operator: { type: boolean }
    KDF:
      type: object
      description: "Argon2id, with m_cost in KiB."
      required: [m_cost, t_cost, p_cost]
      additionalProperties: false
      properties:
        m_cost: { type: integer }
        t_cost: { type: integer }
        p_cost: { type: integer }
    Passphrase:
      type: object
      required: [srp_verifier, srp_salt, kdf_salt, enc_account_privkey]
      additionalProperties: false
      properties:
        srp_verifier: { $ref: "#/components/schemas/Base64" }
        srp_salt: { $ref: "#/components/schemas/Base64" }
        kdf_salt: { $ref: "#/components/schemas/Base64" }
        kdf: { $ref: "#/components/schemas/KDF" }
        enc_account_privkey: { $ref: "#/components/schemas/Base64" }
    FirstPassphrase:
      type: object
      required: [srp_verifier, srp_salt, kdf_salt, enc_account_privkey, account_pubkey]
      additionalProperties: false
      properties:
        srp_verifier: { $ref: "#/components/schemas/Base64" }
        srp_salt: { $ref: "#/components/schemas/Base64" }
        kdf_salt: { $ref: "#/components/schemas/Base64" }
        kdf: { $ref: "#/components/schemas/KDF" }
        enc_account_privkey: { $ref: "#/components/schemas/Base64" }
        account_pubkey: { $ref: "#/components/schemas/Base64" }
    Init:
      type: object
      required: [srp_verifier, srp_salt, kdf_salt, enc_account_privkey, account_pubkey]
      additionalProperties: false
      properties:
        srp_verifier: { $ref: "#/components/schemas/Base64" }
        srp_salt: { $ref: "#/components/schemas/Base64" }
        kdf_salt: { $ref: "#/components/schemas/Base64" }
        kdf: { $ref: "#/components/schemas/KDF" }
        enc_account_privkey: { $ref: "#/components/schemas/Base64" }
        account_pubkey: { $ref: "#/components/schemas/Base64" }
        enrollment_claim_token: { type: string }
        display_name: { $ref: "#/components/schemas/Label" }
        vault_id: { type: string }
        wrapped_vk: { $ref: "#/components/schemas/Base64" }
        enc_name: { $ref: "#/components/schemas/Base64" }
    AccountStatus:
      type: object
      required: [account_id, status]
      additionalProperties: false
      properties:
        account_id: { $ref: "#/components/schemas/AccountID" }
        vault_id: { type: string }
        status: { type: string, enum: [active, rotated] }
    SRPStart:
      type: object
      required: [account_id, A]
      additionalProperties: false
      properties:
        account_id: { type: string }
        A: { $ref: "#/components/schemas/Hex" }
    SRPChallenge:
      type: object
      required: [handshake_id, srp_salt, kdf_salt, kdf, B]
      additionalProperties: false
      properties:
        handshake_id: { type: string }
        srp_salt: { $ref: "#/components/schemas/Base64" }
        kdf_salt: { $ref: "#/components/schemas/Base64" }
        kdf: { $ref: "#/components/schemas/KDF" }
        B: { $ref: "#/components/schemas/Hex" }
    SRPFinish:
      type: object
      required: [account_id, M1]
      additionalProperties: false
      properties:
        account_id: { type: string }
        handshake_id: { type: string }
        M1: { $ref: "#/components/schemas/Hex" }
    WrappedKey:
      type: object
      required: [wrapped_amk, nonce, version]
      additionalProperties: false
      properties:
        wrapped_amk: { $ref: "#/components/schemas/Base64URL" }
        nonce: { $ref: "#/components/schemas/Base64URL" }
        version: { type: integer, enum: [1] }
    SRPSession:
      type: object
      required: [M2, session, expires_at, display_name, enc_account_privkey]
      additionalProperties: false
      properties:
        M2: { $ref: "#/components/schemas/Hex" }
        session: { type: string }
        expires_at: { $ref: "#/components/schemas/Time" }
        display_name: { type: string }
        enc_account_privkey: { $ref: "#/components/schemas/Base64" }
        amk_wrapper: { $ref: "#/components/schemas/WrappedKey" }
    RegisterStart:
      type: object
      additionalProperties: false
      properties:
        display_name: { $ref: "#/components/schemas/Label" }
        enrollment_claim_token: { type: string }
    LoginStart:
      type: object
      additionalProperties: false
      properties:
        credential_id: { type: string }
    Challenge:
      type: object
      required: [challenge_id, challenge, expires_at]
      additionalProperties: false
      properties:
        challenge_id: { type: string }
        challenge: { $ref: "#/components/schemas/Token" }
        expires_at: { $ref: "#/components/schemas/Time" }
    PRF:
      type: object
      required: [supported, at_create]
      additionalProperties: false
      properties:
        supported: { type: boolean }
        at_create: { type: boolean }
    Attestation:
      type: object
      required: [challenge_id, credential_id, authenticator_data, client_data_json]
      additionalProperties: false
      properties:
        challenge_id: { type: string }
        credential_id: { $ref: "#/components/schemas/Base64URL" }
        authenticator_data: { $ref: "#/components/schemas/Base64URL" }
        client_data_json: { $ref: "#/components/schemas/Base64URL" }
        prf: { $ref: "#/components/schemas/PRF" }
    Assertion:
      type: object
      required: [challenge_id, credential_id, authenticator_data, client_data_json, signature]
      additionalProperties: false
      properties:
        challenge_id: { type: string }
        credential_id: { $ref: "#/components/schemas/Base64URL" }
        authenticator_data: { $ref: "#/components/schemas/Base64URL" }
        client_data_json: { $ref: "#/components/schemas/Base64URL" }
        prf: { $ref: "#/components/schemas/PRF" }
        signature: { $ref: "#/components/schemas/Base64URL" }
    PRFWrapper:
      type: object
      required: [wrapped_amk, nonce, version, amk_commit, cred_salt]
      additionalProperties: false
      properties:
        wrapped_amk: { $ref: "#/components/schemas/Base64URL" }
        nonce: { $ref: "#/components/schemas/Base64URL" }
        version: { type: integer, enum: [1] }
        amk_commit: { $ref: "#/components/schemas/Token" }
        cred_salt: { $ref: "#/components/schemas/Token" }
    PasskeySession:
      type: object
      required: [session_token, user_id, display_name, expires_at]
      additionalProperties: false
      properties:
        session_token: { type: string }
        user_id: { $ref: "#/components/schemas/AccountID" }
        display_name: { type: string }
        expires_at: { $ref: "#/components/schemas/Time" }
        prf_cred_salt: { $ref: "#/components/schemas/Token" }
        prf_wrapper: { $ref: "#/components/schemas/PRFWrapper" }
    Passkey:
      type: object
      required: [id, label, created_at, prf_supported]
      additionalProperties: false
      properties:
        id: { type: integer }
        label: { $ref: "#/components/schemas/Label" }
        created_at: { $ref: "#/components/schemas/Time" }
        prf_supported: { type: boolean }
    PasskeyList:
      type: object
      required: [passkeys]
      additionalProperties: false
      properties:
        passkeys: { type: array, items: { $ref: "#/components/schemas/Passkey" } }
    PasskeyAdded:
      type: object
      required: [ok, passkey]
      additionalProperties: false
      properties:
        ok: { type: boolean }
        passkey: { $ref: "#/components/schemas/Passkey" }
        prf_cred_salt: { $ref: "#/components/schemas/Token" }
    NewLabel:
      type: object
      required: [label]
      additionalProperties: false
      properties:
        label: { $ref: "#/components/schemas/Label" }
    CurrentSession:
      type: object
      required: [authenticated, user_id, display_name, expires_at]
      additionalProperties: false
      properties:
        authenticated: { type: boolean }
        user_id: { type: string, nullable: true }
        display_name: { type: string, nullable: true }
        expires_at: { type: string, format: date-time, nullable: true }
    Session:
      type: object
      required: [id, method, browser, current, created_at, expires_at]
      additionalProperties: false
      properties:
        id: { type: string }
        method: { type: string, enum: [passkey, passphrase] }
        browser: { type: boolean }
        current: { type: boolean }
        created_at: { $ref: "#/components/schemas/Time" }
        expires_at: { $ref: "#/components/schemas/Time" }
    SessionList:
      type: object
      required: [sessions]
      additionalProperties: false
      properties:
        sessions: { type: array, items: { $ref: "#/components/schemas/Session" } }
    Rename:
      type: object
      required: [display_name]
      additionalProperties: false
      properties:
        display_name: { $ref: "#/components/schemas/Label" }
    Renamed:
      type: object
      required: [ok, display_name]
      additionalProperties: false
      properties:
        ok: { type: boolean }
        display_name: { $ref: "#/components/schemas/Label" }
    AccountDeleted:
      type: object
      required: [ok, secrets_burned, keys_revoked]
      additionalProperties: false
      properties:
        ok: { type: boolean }
        secrets_burned: { type: integer }
        keys_revoked: { type: integer }
    RegisterKey:
      type: object
      required: [auth_token]
      additionalProperties: false
      properties:
        auth_token: { $ref: "#/components/schemas/Token" }
        scopes: { type: string, nullable: true }
        label: { $ref: "#/components/schemas/Label" }
    KeyRegistered:
      type: object
      required: [prefix, created_at]
      additionalProperties: false
      properties:
        prefix: { type: string }
        created_at: { $ref: "#/components/schemas/Time" }
    APIKey:
      type: object
      required: [prefix, label, scopes, created_at, revoked_at]
      additionalProperties: false
      properties:
        prefix: { type: string }
        label: { $ref: "#/components/schemas/Label" }
        scopes: { type: string }
        created_at: { $ref: "#/components/schemas/Time" }
        revoked_at: { type: string, format: date-time, nullable: true }
    APIKeyList:
      type: object
      required: [api_keys]
      additionalProperties: false
      properties:
        api_keys: { type: array, items: { $ref: "#/components/schemas/APIKey" } }
    Transfer:
      type: object
      required: [ct, nonce, ecdh_public_key]
      additionalProperties: false
      properties:
        ct: { $ref: "#/components/schemas/Base64URL" }
        nonce: { $ref: "#/components/schemas/Base64URL" }
        ecdh_public_key: { $ref: "#/components/schemas/Base64URL" }
    DeviceStart:
      type: object
      required: [auth_token]
      additionalProperties: false
      properties:
        auth_token: { $ref: "#/components/schemas/Token" }
        ecdh_public_key: { $ref: "#/components/schemas/Base64URL" }
    DeviceStarted:
      type: object
      required: [device_code, user_code, verification_url, expires_in, interval]
      additionalProperties: false
      properties:
        device_code: { type: string }
        user_code: { type: string }
        verification_url: { type: string }
        verification_url_inferred: { type: boolean }
        expires_in: { type: integer }
        interval: { type: integer }
    DevicePoll:
      type: object
      required: [device_code]
      additionalProperties: false
      properties:
        device_code: { type: string }
    DeviceState:
      type: object
      required: [status]
      additionalProperties: false
      properties:
        status: { type: string, enum: [authorization_pending, complete] }
        ecdh_public_key: { $ref: "#/components/schemas/Base64URL" }
        prefix: { type: string }
        amk_transfer: { $ref: "#/components/schemas/Transfer" }
    DeviceChallenge:
      type: object
      required: [user_code, status]
      additionalProperties: false
      properties:
        user_code: { type: string }
        ecdh_public_key: { $ref: "#/components/schemas/Base64URL" }
        status: { type: string, enum: [pending] }
    Offer:
      type: object
      required: [user_code, ecdh_public_key]
      additionalProperties: false
      properties:
        user_code: { type: string }
        ecdh_public_key: { $ref: "#/components/schemas/Base64URL" }
    Approval:
      type: object
      required: [user_code]
      additionalProperties: false
      properties:
        user_code: { type: string }
        amk_transfer: { $ref: "#/components/schemas/Transfer" }
    PairStart:
      type: object
      required: [ecdh_public_key]
      additionalProperties: false
      properties:
        ecdh_public_key: { $ref: "#/components/schemas/Base64URL" }
    PairStarted:
      type: object
      required: [user_code, displayer_poll_token, expires_at]
      additionalProperties: false
      properties:
        user_code: { type: string }
        displayer_poll_token: { type: string }
        expires_at: { $ref: "#/components/schemas/Time" }
    PairPoll:
      type: object
      required: [poll_token]
      additionalProperties: false
      properties:
        poll_token: { type: string }
    PairState:
      type: object
      required: [status]
      additionalProperties: false
      properties:
        status: { type: string, enum: [pending, approved, cancelled, expired] }
        ecdh_public_key: { $ref: "#/components/schemas/Base64URL" }
        amk_transfer: { $ref: "#/components/schemas/Transfer" }
    PairChallenge:
      type: object
      required: [displayer_ecdh_public_key]
      additionalProperties: false
      properties:
        displayer_ecdh_public_key: { $ref: "#/components/schemas/Base64URL" }
    NotesKeyStatus:
      type: object
      required: [exists]
      additionalProperties: false
      properties:
        exists: { type: boolean }
        amk_commit: { $ref: "#/components/schemas/Token" }
    Commit:
      type: object
      required: [amk_commit]
      additionalProperties: false
      properties:
        amk_commit: { $ref: "#/components/schemas/Token" }
    PutWrapper:
      type: object
      required: [wrapped_amk, nonce, version, amk_commit]
      additionalProperties: false
      properties:
        wrapped_amk: { $ref: "#/components/schemas/Base64URL" }
        nonce: { $ref: "#/components/schemas/Base64URL" }
        version: { type: integer, enum: [1] }
        amk_commit: { $ref: "#/components/schemas/Token" }
    PutKeyWrapper:
      type: object
      required: [wrapped_amk, nonce, version, amk_commit]
      additionalProperties: false
      properties:
        wrapped_amk: { $ref: "#/components/schemas/Base64URL" }
        nonce: { $ref: "#/components/schemas/Base64URL" }
        version: { type: integer, enum: [1] }
        amk_commit: { $ref: "#/components/schemas/Token" }
        key_prefix: { type: string, nullable: true }
    KeyWrapper:
      type: object
      required: [wrapped_amk, nonce, version, user_id]
      additionalProperties: false
      properties:
        wrapped_amk: { $ref: "#/components/schemas/Base64URL" }
        nonce: { $ref: "#/components/schemas/Base64URL" }
        version: { type: integer, enum: [1] }
        user_id: { $ref: "#/components/schemas/AccountID" }
    KeyWrapperInfo:
      type: object
      required: [key_prefix, version, created_at]
      additionalProperties: false
      properties:
        key_prefix: { type: string }
        version: { type: integer, enum: [1] }
        created_at: { $ref: "#/components/schemas/Time" }
    KeyWrapperList:
      type: object
      required: [wrappers]
      additionalProperties: false
      properties:
        wrappers: { type: array, items: { $ref: "#/components/schemas/KeyWrapperInfo" } }
    User:
      type: object
      required: [id, status, operator, created_at]
      additionalProperties: false
      properties:
        id: { type: string }
        status: { type: string, enum: [requested, pending, active, suspended] }
        display_name: { $ref: "#/components/schemas/Label" }
        contact: { $ref: "#/components/schemas/Label" }
        operator: { type: boolean }
        created_at: { $ref: "#/components/schemas/Time" }
    UserList:
      type: object
      required: [users]
      additionalProperties: false
      properties:
        users: { type: array, items: { $ref: "#/components/schemas/User" } }
    Invite:
      type: object
      additionalProperties: false
      properties:
        contact: { $ref: "#/components/schemas/Label" }
        operator: { type: boolean }
    Invitation:
      type: object
      required: [id, enrollment_claim_token, expires_at]
      additionalProperties: false
      properties:
        id: { type: string }
        enrollment_claim_token: { $ref: "#/components/schemas/Token" }
        expires_at: { $ref: "#/components/schemas/Time" }
    Role: { type: string, enum: [view, modify, admin] }
    Algorithm: { type: string, enum: [xchacha20poly1305] }
    VaultLimits:
      type: object
      required: [max_item_bytes, max_items, max_account_bytes]
      additionalProperties: false
      properties:
        max_item_bytes: { type: integer }
        max_items: { type: integer }
        max_account_bytes: { type: integer }
    PasskeyKey:
      type: object
      required: [credential_id]
      additionalProperties: false
      properties:
        credential_id: { type: string }
        enc_account_privkey: { $ref: "#/components/schemas/Base64" }
    AccountKeys:
      type: object
      required: [kdf_salt, kdf, enc_account_privkey, passkeys]
      additionalProperties: false
      properties:
        kdf_salt: { $ref: "#/components/schemas/Base64" }
        kdf: { $ref: "#/components/schemas/KDF" }
        enc_account_privkey: { $ref: "#/components/schemas/Base64" }
        passkeys: { type: array, items: { $ref: "#/components/schemas/PasskeyKey" } }
    Person:
      type: object
      required: [account_id, display_name, account_pubkey]
      additionalProperties: false
      properties:
        account_id: { $ref: "#/components/schemas/AccountID" }
        display_name: { type: string }
        account_pubkey: { $ref: "#/components/schemas/Base64" }
    NewVault:
      type: object
      required: [wrapped_vk]
      additionalProperties: false
      properties:
        vault_id: { type: string }
        wrapped_vk: { $ref: "#/components/schemas/Base64" }
        enc_name: { $ref: "#/components/schemas/Base64" }
    VaultChange:
      type: object
      additionalProperties: false
      properties:
        enc_name: { $ref: "#/components/schemas/Base64" }
        keeps_history: { type: boolean }
    Vault:
      type: object
      required: [vault_id, wrapped_vk, owner_id, owner_name, role, keeps_history]
      additionalProperties: false
      properties:
        vault_id: { type: string }
        wrapped_vk: { $ref: "#/components/schemas/Base64" }
        enc_name: { $ref: "#/components/schemas/Base64" }
        owner_id: { $ref: "#/components/schemas/AccountID" }
        owner_name: { type: string }
        role: { $ref: "#/components/schemas/Role" }
        keeps_history: { type: boolean }
    VaultList:
      type: object
      required: [vaults, limits]
      additionalProperties: false
      properties:
        vaults: { type: array, items: { $ref: "#/components/schemas/Vault" } }
        limits: { $ref: "#/components/schemas/VaultLimits" }
    VaultStatus:
      type: object
      required: [vault_id, status]
      additionalProperties: false
      properties:
        vault_id: { type: string }
        grantee_account_id: { $ref: "#/components/schemas/AccountID" }
        status: { type: string }
    Share:
      type: object
      required: [grantee_account_id, wrapped_vk]
      additionalProperties: false
      properties:
        grantee_account_id: { $ref: "#/components/schemas/AccountID" }
        wrapped_vk: { $ref: "#/components/schemas/Base64" }
        member_tag: { $ref: "#/components/schemas/Base64" }
        role: { $ref: "#/components/schemas/Role" }
    Member:
      type: object
      required: [account_id, display_name, account_pubkey, role]
      additionalProperties: false
      properties:
        account_id: { $ref: "#/components/schemas/AccountID" }
        display_name: { type: string }
        account_pubkey: { $ref: "#/components/schemas/Base64" }
        role: { $ref: "#/components/schemas/Role" }
        member_tag: { $ref: "#/components/schemas/Base64" }
    MemberList:
      type: object
      required: [members]
      additionalProperties: false
      properties:
        members: { type: array, items: { $ref: "#/components/schemas/Member" } }
    NewMachine:
      type: object
      required: [vault_id, auth_verifier, wrapped_vk]
      additionalProperties: false
      properties:
        vault_id: { type: string }
        label: { $ref: "#/components/schemas/Label" }
        auth_verifier: { $ref: "#/components/schemas/Base64" }
        kdf: { $ref: "#/components/schemas/MachineKDF" }
        wrapped_vk: { $ref: "#/components/schemas/Base64" }
        enc_unwrap_key: { $ref: "#/components/schemas/Base64" }
        role: { $ref: "#/components/schemas/Role" }
        ttl_seconds: { type: integer }
    MachineKDF:
      type: object
      required: [m_cost, t_cost, p_cost]
      additionalProperties: false
      properties:
        m_cost: { type: integer }
        t_cost: { type: integer }
        p_cost: { type: integer }
    Machine:
      type: object
      required: [credential_id, vault_id, label, role, created_at, wrapped_vk]
      additionalProperties: false
      properties:
        credential_id: { type: string }
        vault_id: { type: string }
        label: { $ref: "#/components/schemas/Label" }
        role: { $ref: "#/components/schemas/Role" }
        created_at: { $ref: "#/components/schemas/Time" }
        expires_at: { $ref: "#/components/schemas/Time" }
        wrapped_vk: { $ref: "#/components/schemas/Base64" }
        enc_unwrap_key: { $ref: "#/components/schemas/Base64" }
    MachineList:
      type: object
      required: [credentials]
      additionalProperties: false
      properties:
        credentials: { type: array, items: { $ref: "#/components/schemas/Machine" } }
    MachineStatus:
      type: object
      required: [credential_id, status]
      additionalProperties: false
      properties:
        credential_id: { type: string }
        status: { type: string }
    MachineSignIn:
      type: object
      required: [credential_id, auth_secret]
      additionalProperties: false
      properties:
        credential_id: { type: string }
        auth_secret: { $ref: "#/components/schemas/Base64" }
    MachineSession:
      type: object
      required: [vault_id, wrapped_vk, owner_id, owner_name, role, keeps_history, session, limits]
      additionalProperties: false
      properties:
        vault_id: { type: string }
        wrapped_vk: { $ref: "#/components/schemas/Base64" }
        enc_name: { $ref: "#/components/schemas/Base64" }
        owner_id: { $ref: "#/components/schemas/AccountID" }
        owner_name: { type: string }
        role: { $ref: "#/components/schemas/Role" }
        keeps_history: { type: boolean }
        session: { type: string }
        limits: { $ref: "#/components/schemas/VaultLimits" }
    MachineKey:
      type: object
      required: [credential_id, wrapped_vk]
      additionalProperties: false
      properties:
        credential_id: { type: string }
        wrapped_vk: { $ref: "#/components/schemas/Base64" }
    Rotation:
      type: object
      required: [batch, revision, members]
      additionalProperties: false
      properties:
        batch: { type: string }
        revision: { type: integer }
        enc_name: { $ref: "#/components/schemas/Base64" }
        members: { type: array, items: { $ref: "#/components/schemas/Share" } }
        credentials: { type: array, items: { $ref: "#/components/schemas/MachineKey" } }
    ItemContent:
      type: object
      required: [ciphertext, nonce, alg]
      additionalProperties: false
      properties:
        ciphertext: { $ref: "#/components/schemas/Base64" }
        nonce: { $ref: "#/components/schemas/Base64" }
        alg: { $ref: "#/components/schemas/Algorithm" }
        enc_key_name: { $ref: "#/components/schemas/Base64" }
    Item:
      type: object
      required: [key_ref, version, updated_at]
      additionalProperties: false
      properties:
        key_ref: { $ref: "#/components/schemas/Hex" }
        ciphertext: { $ref: "#/components/schemas/Base64" }
        nonce: { $ref: "#/components/schemas/Base64" }
        alg: { $ref: "#/components/schemas/Algorithm" }
        enc_key_name: { $ref: "#/components/schemas/Base64" }
        version: { type: integer }
        updated_at: { $ref: "#/components/schemas/Time" }
        deleted_at: { $ref: "#/components/schemas/Time" }
    ItemList:
      type: object
      required: [secrets, revision]
      additionalProperties: false
      properties:
        secrets: { type: array, items: { $ref: "#/components/schemas/Item" } }
        revision: { type: integer }
        next: { type: string }
    ItemStatus:
      type: object
      required: [key_ref, status]
      additionalProperties: false
      properties:
        key_ref: { $ref: "#/components/schemas/Hex" }
        status: { type: string }
        version: { type: integer }
    Restore:
      type: object
      required: [version]
      additionalProperties: false
      properties:
        version: { type: integer }
    StagedItem:
      type: object
      required: [key_ref, ciphertext, nonce, alg]
      additionalProperties: false
      properties:
        key_ref: { $ref: "#/components/schemas/Hex" }
        ciphertext: { $ref: "#/components/schemas/Base64" }
        nonce: { $ref: "#/components/schemas/Base64" }
        alg: { $ref: "#/components/schemas/Algorithm" }
        enc_key_name: { $ref: "#/components/schemas/Base64" }
        version: { type: integer }
        old_key_ref: { $ref: "#/components/schemas/Hex" }
    Batch:
      type: object
      required: [secrets]
      additionalProperties: false
      properties:
        secrets: { type: array, items: { $ref: "#/components/schemas/StagedItem" } }
    BatchCommit:
      type: object
      required: [count]
      additionalProperties: false
      properties:
        count: { type: integer }
    ItemLink:
      type: object
      required: [id, expires_at]
      additionalProperties: false
      properties:
        id: { type: string }
        expires_at: { $ref: "#/components/schemas/Time" }
    ItemLinkList:
      type: object
      required: [links]
      additionalProperties: false
      properties:
        links: { type: array, items: { $ref: "#/components/schemas/ItemLink" } }
    Kind: { type: string, enum: [secret, files, request, answer] }
    State: { type: string, enum: [waiting, answered, opened, expired, burned, destroyed] }
    LinkChange:
      type: object
      additionalProperties: false
      properties:
        ttl_seconds: { type: integer }
        max_views: { type: integer }
    CodeRequest:
      type: object
      required: [claim, email]
      additionalProperties: false
      properties:
        claim: { $ref: "#/components/schemas/Token" }
        email: { type: string }
    OpenRequest:
      type: object
      required: [request, expires_at, max_answer_bytes]
      additionalProperties: false
      properties:
        request: { type: object }
        expires_at: { $ref: "#/components/schemas/Time" }
        max_answer_bytes: { type: integer }
    Answer:
      type: object
      required: [envelope]
      additionalProperties: false
      properties:
        envelope: { $ref: "#/components/schemas/Envelope" }
    MailConfirmation:
      type: object
      required: [email]
      additionalProperties: false
      properties:
        email: { type: string }
        code: { type: string }
    MailTicket:
      type: object
      required: [notify_ticket, expires_at]
      additionalProperties: false
      properties:
        notify_ticket: { type: string }
        expires_at: { $ref: "#/components/schemas/Time" }
    AuditEntry:
      type: object
      required: [id, time, action, status, resource_type, details, previous_hash, hash]
      additionalProperties: false
      properties:
        id: { type: integer }
        time: { $ref: "#/components/schemas/Time" }
        action: { type: string }
        status: { type: string }
        actor_id: { type: string }
        credential: { type: string }
        resource_type: { type: string }
        resource_id: { type: string }
        vault_id: { type: string }
        details: { type: object }
        address: { type: string }
        user_agent: { type: string }
        request_id: { type: string }
        previous_hash: { type: string }
        hash: { $ref: "#/components/schemas/Hex" }
        actor_name: { type: string }
        key_ref: { $ref: "#/components/schemas/Hex" }
    AuditPage:
      type: object
      required: [entries]
      additionalProperties: false
      properties:
        entries: { type: array, items: { $ref: "#/components/schemas/AuditEntry" } }
        next: { type: integer }
    AuditVerifyRequest:
      type: object
      additionalProperties: false
      properties:
        head: { type: string }
    AuditVerdict:
      type: object
      required: [ok, checked, unchecked]
      additionalProperties: false
      properties:
        ok: { type: boolean }
        checked: { type: integer }
        unchecked: { type: integer }
        head: { type: string }
        first_bad_entry: { type: integer }
        problem: { type: string }
    UploadRequest:
      type: object
      required: [files]
      additionalProperties: false
      properties:
        files: { type: integer }
        size: { type: integer }
        link: { $ref: "#/components/schemas/LinkOptions" }
    LinkOptions:
      type: object
      additionalProperties: false
      properties:
        ttl_seconds: { type: integer }
        max_views: { type: integer }
        strict_tries: { type: integer }
        allowed_networks: { type: array, items: { type: string } }
        allowed_emails: { type: array, items: { type: string } }
        notify_ticket: { type: string }
        receipt: { type: boolean }
    Upload:
      type: object
      required: [id, upload_token]
      additionalProperties: false
      properties:
        id: { type: string }
        upload_token: { $ref: "#/components/schemas/Token" }
    FinishedUpload:
      type: object
      required: [id, upload_token, chunks]
      additionalProperties: false
      properties:
        id: { type: string }
        upload_token: { $ref: "#/components/schemas/Token" }
        chunks: { type: integer }
    Site:
      type: object
      required: [has_logo, url, fixed_url, audit, webhooks]
      additionalProperties: false
      properties:
        name: { type: string }
        notice: { type: string }
        has_logo: { type: boolean }
        url: { type: string }
        fixed_url: { type: boolean }
        audit: { type: string }
        webhooks: { type: boolean }
        root_fingerprint: { type: string }
