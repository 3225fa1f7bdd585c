//go:build go1.26

// The go line of go.mod is kept low for the library's users, but it also selects the
// run-time defaults of that release, under which GOMAXPROCS ignores a container's CPU
// limit. The command asks for newer ones here, where an older Go does not see the request.

//go:debug default=go1.26

package main
