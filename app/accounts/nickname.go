package accounts

import (
	"strings"

	"secrt/app/internal/random"
)

var (
	adjectives = strings.Fields(`Agile Amber Bold Brave Breezy Bright Calm Candid Careful Cheery Clever Cosmic Cosy Curious Dapper
		Daring Dusky Eager Earnest Fair Fleet Frosty Gentle Golden Hardy Honest Jolly Keen Kind Lively Loyal Lucky Mellow Merry
		Misty Modest Nimble Noble Patient Plucky Quiet Rustic Silver Snowy Steady Sunny Swift Tidy Wise Witty`)
	animals = strings.Fields(`Alpaca Badger Beaver Bison Camel Condor Crane Cricket Dolphin Egret Elk Falcon Ferret Finch Fox
		Gazelle Gecko Hare Hedgehog Heron Ibex Jaguar Kestrel Koala Lark Lemur Lynx Magpie Marmot Marten Moose Narwhal Newt Ocelot
		Orca Osprey Otter Owl Panda Pelican Penguin Puffin Quail Raven Robin Seal Tapir Toucan Walrus Wren`)
)

// nickname spares people from giving their real name.
func nickname() string {
	return adjectives[random.Below(len(adjectives))] + " " + animals[random.Below(len(animals))]
}
