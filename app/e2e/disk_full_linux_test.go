package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"secrt/app/internal/testkit"
)

// smallDisk mounts a file system, and returns functions that fill and free it.
func smallDisk(t *testing.T, bytes int) (folder string, fill, free func()) {
	folder = t.TempDir()
	if err := syscall.Mount("tmpfs", folder, "tmpfs", 0, fmt.Sprint("size=", bytes)); err != nil {
		testkit.Lacking(t, "the right to mount a small file system: "+err.Error())
	}
	t.Cleanup(func() { check(t, syscall.Unmount(folder, syscall.MNT_DETACH)) })
	ballast := filepath.Join(folder, "ballast")
	return folder, func() { _ = os.WriteFile(ballast, make([]byte, bytes), 0o600) }, func() { check(t, os.Remove(ballast)) }
}

func TestAFullDataFolder(t *testing.T) {
	disk, fill, free := smallDisk(t, 2<<20)
	data := filepath.Join(disk, "data")
	fill()
	contains(t, newUser(t).fail(1, "--data", data, "--listen", "127.0.0.1:0"), "the disk is full")
	free()

	u := startServerIn(t, data).user()
	earlier, big := u.send("earlier"), u.write("big", string(randomFile(150_000).Content))
	fill()
	contains(t, u.fail(1, "send", "--file", big), "disk is full")
	free()
	equal(t, u.get(earlier), "earlier")
	equal(t, u.get(u.send("", "--file", big)), u.read("big"))
}

func TestAFullDestinationIsFoundBeforeTheClaim(t *testing.T) {
	disk, fill, _ := smallDisk(t, 2<<20)
	fill()
	u := startServer(t).user()
	link := u.send("x")
	for _, path := range []string{disk, filepath.Join(disk, "out"), "/dev/full"} {
		contains(t, u.fail(1, "get", link, "-o", path), "no space left", "the link has not been used")
	}
	equal(t, u.get(link), "x")
}
