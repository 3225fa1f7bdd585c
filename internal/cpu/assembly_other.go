//go:build !amd64 || purego

package cpu

const amd64Assembly = false
