package store

// Action is what an audit entry says was done. spec/audit.md gives each one's details.
type Action string

// What is done with links, requests and kept secrets.
const (
	SecretCreated         Action = "SECRET_CREATED"
	SecretUpdated         Action = "SECRET_UPDATED"
	SecretViewed          Action = "SECRET_VIEWED"
	SecretCopied          Action = "SECRET_COPIED"
	SecretDeleted         Action = "SECRET_DELETED"
	SecretShared          Action = "SECRET_SHARED"
	SharedSecretAccessed  Action = "SHARED_SECRET_ACCESSED"
	SharedSecretDestroyed Action = "SHARED_SECRET_DESTROYED"
	ShareUpdated          Action = "SHARE_UPDATED"
	ShareRevoked          Action = "SHARE_REVOKED"
	RequestCreated        Action = "REQUEST_CREATED"
	RequestAnswered       Action = "REQUEST_ANSWERED"
	AccessDenied          Action = "ACCESS_DENIED"
)

// What is done with vaults.
const (
	VaultCreated   Action = "VAULT_CREATED"
	VaultChanged   Action = "VAULT_CHANGED"
	VaultRotated   Action = "VAULT_ROTATED"
	VaultDeleted   Action = "VAULT_DELETED"
	MemberSet      Action = "MEMBER_SET"
	MemberRemoved  Action = "MEMBER_REMOVED"
	MachineCreated Action = "MACHINE_CREATED"
	MachineRevoked Action = "MACHINE_REVOKED"
)

// What is done with accounts and their credentials.
const (
	AccountRequested Action = "ACCOUNT_REQUESTED"
	AccountCreated   Action = "ACCOUNT_CREATED"
	AccountRenamed   Action = "ACCOUNT_RENAMED"
	AccountDeleted   Action = "ACCOUNT_DELETED"
	SignedIn         Action = "SIGNED_IN"
	SignedOut        Action = "SIGNED_OUT"
	PassphraseSet    Action = "PASSPHRASE_SET"
	PasskeyAdded     Action = "PASSKEY_ADDED"
	PasskeyChanged   Action = "PASSKEY_CHANGED"
	PasskeyRevoked   Action = "PASSKEY_REVOKED"
	APIKeyCreated    Action = "API_KEY_CREATED"
	APIKeyRevoked    Action = "API_KEY_REVOKED"
	NotesKeyGranted  Action = "NOTES_KEY_GRANTED"
	NotesKeyRemoved  Action = "NOTES_KEY_REMOVED"
	NotesReset       Action = "NOTES_RESET"
)

// What operators and the server do.
const (
	InvitationCreated  Action = "INVITATION_CREATED"
	InvitationApproved Action = "INVITATION_APPROVED"
	InvitationDeclined Action = "INVITATION_DECLINED"
	AccountSuspended   Action = "ACCOUNT_SUSPENDED"
	AccountResumed     Action = "ACCOUNT_RESUMED"
	CredentialsReset   Action = "CREDENTIALS_RESET"
	BackupCreated      Action = "BACKUP_CREATED"
	BackupRestored     Action = "BACKUP_RESTORED"
	AuditModeSet       Action = "AUDIT_MODE_SET"
	AuditPruned        Action = "AUDIT_PRUNED"
	AuditKeyReplaced   Action = "AUDIT_KEY_REPLACED"
	DenialsOmitted     Action = "DENIALS_OMITTED"
)
