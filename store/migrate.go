package store

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
)

// applicationID is "SCRT", which marks the file as ours.
const applicationID = 0x53435254

// The list only ever grows: a database's user_version counts the files it has had.
//
//go:embed migrations/*.sql
var migrationFiles embed.FS

func migrations() []string {
	// Embedded files always read, and Glob sorts them.
	names, _ := fs.Glob(migrationFiles, "migrations/*.sql")
	scripts := make([]string, len(names))
	for i, name := range names {
		script, _ := migrationFiles.ReadFile(name)
		scripts[i] = string(script)
	}
	return scripts
}

// migrate brings the schema up to date in one transaction. It changes nothing
// in a file that is not ours or is from a later release.
func (c *writeConn) migrate(scripts []string) error {
	var application, version, tables int
	err := c.queryRow(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).scan(&application, &version, &tables)
	switch {
	case err != nil:
		return err
	case version > len(scripts):
		return fmt.Errorf("%s is from a newer release of secrt (schema %d; this one knows %d); upgrade secrt",
			DatabaseName, version, len(scripts))
	case c.guest && version < len(scripts):
		return errors.New(DatabaseName + " is not ready for this release; start the server on it first")
	case tables > 0 && application != applicationID, version < 0:
		return errors.New(DatabaseName + " belongs to another program")
	}
	if c.guest {
		return nil
	}
	if err := c.enableWAL(); err != nil || version == len(scripts) {
		return err
	}
	if version > 0 && c.beforeUpgrade != nil {
		if err := c.beforeUpgrade(version); err != nil {
			return err
		}
	}
	return c.transaction(func() error {
		for i := version; i < len(scripts); i++ {
			if err := c.exec(scripts[i]); err != nil {
				return fmt.Errorf("upgrading to schema %d: %w", i+1, explain(err))
			}
		}
		return c.exec(fmt.Sprintf(`PRAGMA application_id = %d; PRAGMA user_version = %d`, applicationID, len(scripts)))
	})
}

func (c *writeConn) enableWAL() error {
	// This takes effect only before the first write, and the switch to WAL is one.
	if err := c.exec(`PRAGMA auto_vacuum = INCREMENTAL`); err != nil {
		return err
	}
	var mode string
	if err := c.queryRow(`PRAGMA journal_mode = WAL`).scan(&mode); err != nil {
		return err
	}
	if mode != "wal" {
		return errNoWAL
	}
	return nil
}
