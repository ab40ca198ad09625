package wire

import "time"

// Role is what a member or machine may do in a vault.
type Role string

// The roles, each with the rights of those before it.
const (
	RoleView   Role = "view"
	RoleModify Role = "modify"
	RoleAdmin  Role = "admin"
)

// VaultLimits bound what is kept. Zero means no limit.
type VaultLimits struct {
	MaxItemBytes    int64 `json:"max_item_bytes"`
	MaxItems        int64 `json:"max_items"`
	MaxAccountBytes int64 `json:"max_account_bytes"`
}

// AccountKeys answers GET /v1/account/keys: the account's private key, under each thing that unlocks it.
type AccountKeys struct {
	KDFSalt           []byte       `json:"kdf_salt"`
	KDF               KDF          `json:"kdf"`
	WrappedPrivateKey []byte       `json:"enc_account_privkey"`
	Passkeys          []PasskeyKey `json:"passkeys"`
}

// PasskeyKey is the private key under a passkey, and the body of PUT /v1/account/keys.
type PasskeyKey struct {
	CredentialID      Bytes  `json:"credential_id"`
	WrappedPrivateKey []byte `json:"enc_account_privkey,omitempty"`
}

// Person answers GET /v1/people/{id}.
type Person struct {
	AccountID string `json:"account_id"`
	Name      string `json:"display_name"`
	PublicKey []byte `json:"account_pubkey"`
}

// NewVault is the body of POST /v1/vaults.
type NewVault struct {
	// ID is empty to let the server choose.
	ID         string `json:"vault_id,omitzero"`
	WrappedKey []byte `json:"wrapped_vk,omitempty"`
	SealedName []byte `json:"enc_name,omitempty"`
}

// VaultChange is the body of PATCH /v1/vaults/{id}.
type VaultChange struct {
	Name         []byte `json:"enc_name,omitempty"`
	KeepsHistory *bool  `json:"keeps_history,omitzero"`
}

// Vault is one that the caller can reach.
type Vault struct {
	ID           string `json:"vault_id"`
	WrappedKey   []byte `json:"wrapped_vk"`
	Name         []byte `json:"enc_name,omitempty"`
	OwnerID      string `json:"owner_id"`
	OwnerName    string `json:"owner_name"`
	Role         Role   `json:"role"`
	KeepsHistory bool   `json:"keeps_history"`
}

// VaultList answers GET /v1/vaults.
type VaultList struct {
	Vaults []Vault     `json:"vaults"`
	Limits VaultLimits `json:"limits"`
}

// VaultStatus answers a change to a vault or its members.
type VaultStatus struct {
	VaultID   string `json:"vault_id"`
	GranteeID string `json:"grantee_account_id,omitzero"`
	Status    string `json:"status"`
}

// Share is the body of POST /v1/vaults/{id}/share.
type Share struct {
	AccountID  string `json:"grantee_account_id"`
	WrappedKey []byte `json:"wrapped_vk"`
	Tag        []byte `json:"member_tag,omitempty"`
	// Role is empty for RoleView.
	Role Role `json:"role,omitzero"`
}

// Member is an account that has a vault's key.
type Member struct {
	Person
	Role Role   `json:"role"`
	Tag  []byte `json:"member_tag,omitempty"`
}

// MemberList answers GET /v1/vaults/{id}/share.
type MemberList struct {
	Members []Member `json:"members"`
}

// NewMachine is the body of POST /v1/credentials/machine.
type NewMachine struct {
	VaultID  string `json:"vault_id"`
	Label    string `json:"label"`
	Verifier []byte `json:"auth_verifier"`
	// KDF is zero for 19 MiB, 2 passes and 1 lane.
	KDF        KDF    `json:"kdf,omitzero"`
	WrappedKey []byte `json:"wrapped_vk"`
	OwnerCopy  []byte `json:"enc_unwrap_key,omitempty"`
	// Role is empty for RoleView.
	Role Role `json:"role,omitzero"`
	// TTLSeconds is zero for a credential that does not expire.
	TTLSeconds int64 `json:"ttl_seconds,omitzero"`
}

// Machine describes a machine credential.
type Machine struct {
	ID         string    `json:"credential_id"`
	VaultID    string    `json:"vault_id"`
	Label      string    `json:"label"`
	Role       Role      `json:"role"`
	CreatedAt  time.Time `json:"created_at"`
	ExpiresAt  time.Time `json:"expires_at,omitzero"`
	WrappedKey []byte    `json:"wrapped_vk,omitempty"`
	OwnerCopy  []byte    `json:"enc_unwrap_key,omitempty"`
}

// MachineList answers GET /v1/credentials/machine.
type MachineList struct {
	Machines []Machine `json:"credentials"`
}

// MachineStatus answers DELETE /v1/credentials/machine/{id}.
type MachineStatus struct {
	ID     string `json:"credential_id"`
	Status string `json:"status"`
}

// MachineSignIn is the body of POST /v1/auth/machine.
type MachineSignIn struct {
	ID         string `json:"credential_id"`
	AuthSecret []byte `json:"auth_secret"`
}

// MachineSession answers a [MachineSignIn].
type MachineSession struct {
	Vault
	Session string      `json:"session"`
	Limits  VaultLimits `json:"limits"`
}

// Rotation is the body of POST /v1/vaults/{id}/rotate. Members and machines that it leaves out lose their access.
type Rotation struct {
	Batch string `json:"batch"`
	// Revision is the vault's when its items were read.
	Revision int64        `json:"revision"`
	Name     []byte       `json:"enc_name,omitempty"`
	Members  []Share      `json:"members"`
	Machines []MachineKey `json:"credentials,omitempty"`
}

// MachineKey is a vault's new key for one machine.
type MachineKey struct {
	ID         string `json:"credential_id"`
	WrappedKey []byte `json:"wrapped_vk"`
}
