// Package disk measures free space.
package disk

import "golang.org/x/sys/windows"

// Free returns how many bytes an ordinary user can still write in a folder.
func Free(folder string) (int64, error) {
	path, err := windows.UTF16PtrFromString(folder)
	if err != nil {
		return 0, err
	}
	var free uint64
	err = windows.GetDiskFreeSpaceEx(path, &free, nil, nil)
	return int64(free), err
}
