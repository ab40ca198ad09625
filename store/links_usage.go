package store

// everyone is the owner whose usage is that of all links.
const everyone = ""

type usage struct{ links, bytes int64 }

// tally is a row of link_usage within a transaction. Writing it once for a whole batch, and not
// by a trigger for each link, takes a third off the writer's time.
type tally struct{ stored, now usage }

func (c *writeConn) usageOf(owner string) (*usage, error) {
	if known := c.tallies[owner]; known != nil {
		return &known.now, nil
	}
	var u usage
	if err := unlessNotFound(c.queryRow(`SELECT links, bytes FROM link_usage WHERE owner = ?`, owner).scan(&u.links, &u.bytes)); err != nil {
		return nil, err
	}
	c.tallies[owner] = &tally{u, u}
	return &c.tallies[owner].now, nil
}

// count must follow every change to the number or size of links.
func (c *writeConn) count(owner string, links, bytes int64) error {
	for _, each := range [...]string{owner, everyone} {
		u, err := c.usageOf(each)
		if err != nil {
			return err
		}
		u.links, u.bytes = u.links+links, u.bytes+bytes
	}
	return nil
}

// saveTallies comes before a commit or a savepoint. A rollback just drops them.
func (c *writeConn) saveTallies() (err error) {
	defer clear(c.tallies)
	for owner, t := range c.tallies {
		switch {
		case t.now == t.stored:
		case t.now.links == 0:
			err = c.exec(`DELETE FROM link_usage WHERE owner = ?`, owner)
		default:
			err = c.exec(`INSERT OR REPLACE INTO link_usage VALUES (?, ?, ?)`, owner, t.now.links, t.now.bytes)
		}
		if err != nil {
			break
		}
	}
	return err
}
