// Package e2e tests the built binary: in a terminal, in Chromium, and when killed.
package e2e
