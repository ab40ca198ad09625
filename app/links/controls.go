package links

import (
	"cmp"
	"strings"

	"secrt/app/notify"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const (
	maxViews = 100
	// maxListed bounds a link's networks, and its mail addresses.
	maxListed = 20
)

var (
	errViews = web.BadRequest("max_views must be a whole number from 1 to %d", maxViews)
	errTries = web.BadRequest("strict_tries must be a whole number from 1 to %d", passphraseTries)
)

func checkViews(views *int) error {
	if views != nil && (*views < 1 || *views > maxViews) {
		return errViews
	}
	return nil
}

func setKind(link *store.Link, request wire.CreateRequest) error {
	switch link.Kind = cmp.Or(request.Kind, wire.KindSecret); {
	case (link.Kind == wire.KindFiles) != (request.Upload != nil):
		return web.BadRequest("the kind files, and no other, has an upload")
	case (link.Kind == wire.KindSecret || link.Kind == wire.KindFiles) && request.AskerHash == "":
		return nil
	case link.Kind != wire.KindRequest:
		return web.BadRequest("kind must be secret, files, or request with an asker_hash")
	case link.Locked || request.MaxViews != nil || len(request.Networks) > 0 || len(request.Emails) > 0:
		return web.BadRequest("a request has no passphrase, max_views, allowed_networks or allowed_emails")
	}
	if link.ManageHash = decodeToken(request.AskerHash); link.ManageHash == nil {
		return errNotAToken("asker_hash")
	}
	return nil
}

func (l *Links) applyOptions(link *store.Link, options wire.LinkOptions) error {
	lifetime, err := l.policy.lifetime(options.TTLSeconds)
	link.ExpiresAt = link.CreatedAt.Add(lifetime)
	return cmp.Or(err, setLimits(link, options), l.setMail(link, options))
}

func setLimits(link *store.Link, request wire.LinkOptions) error {
	if link.ViewsLeft = 1; request.MaxViews != nil {
		link.ViewsLeft = *request.MaxViews
	}
	if tries := request.StrictTries; tries != nil {
		if *tries < 1 || *tries > passphraseTries {
			return errTries
		} else if link.ProofHash == nil {
			return web.BadRequest("strict_tries needs a passphrase, and its passphrase_proof_hash")
		}
		link.Strict, link.TriesLeft = true, *tries
	}
	if len(request.Networks) > maxListed {
		return web.BadRequest("allowed_networks takes at most %d", maxListed)
	}
	for _, text := range request.Networks {
		network, err := web.ParseNetwork(strings.TrimSpace(text))
		if err != nil {
			return web.BadRequest("allowed_networks: %v", err)
		}
		link.Networks = append(link.Networks, network)
	}
	return checkViews(request.MaxViews)
}

func (l *Links) setMail(link *store.Link, request wire.LinkOptions) (err error) {
	switch {
	case len(request.Emails) == 0 && request.NotifyTicket == "":
		return nil
	case !l.site.Mail:
		return web.BadRequest("this server sends no mail, so it takes neither allowed_emails nor notify_ticket")
	case len(request.Emails) > maxListed:
		return web.BadRequest("allowed_emails takes at most %d", maxListed)
	}
	for _, text := range request.Emails {
		address, err := notify.ParseAddress(text)
		if err != nil {
			return err
		}
		link.Recipients = append(link.Recipients, l.mail.RecipientHash(link.ID, address)...)
	}
	if request.NotifyTicket != "" {
		link.Notify, err = l.mail.Redeem(request.NotifyTicket)
	}
	return err
}
